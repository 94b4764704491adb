//! From the stills of a solve to its steps: each basis, with the pivot that is made from it.

use std::rc::Rc;

use clusterflow_invariants::Exact;
use clusterflow_invariants::basis::{Basis, State};
use clusterflow_invariants::pivot::Pivot;
use clusterflow_invariants::view::View;

use crate::model::{Error, Number};
use crate::solver::Rule;
use crate::solver::film::{Scene, Still, Why};

pub struct Step<'a> {
    /// Never the contracted graph of a candidate list.
    pub scene: &'a Rc<Scene>,
    pub basis: Basis,
    pub view: View,
    /// The last step has none.
    pub pivot: Option<(Pivot, Why)>,
    /// The arcs on the innermost candidate list.
    pub candidates: Option<Vec<usize>>,
    /// The still that has this basis's clusters.
    pub clustered: Option<&'a Still>,
}

/// A minor cycle is filmed on its contracted graph, so its pivot is made again on the whole.
pub fn steps(stills: &[Still], rule: Rule) -> Result<Vec<Step<'_>>, Error> {
    let is_contracted = |still: &Still| still.scene.names.is_some() && rule != Rule::DualScaling;
    let (mut scene, mut basis) = (&stills[0].scene, stills[0].basis.clone());
    let (mut steps, mut clustered) = (Vec::new(), None::<&Still>);
    for (index, still) in stills.iter().enumerate() {
        if !is_contracted(still) {
            (scene, basis) = (&still.scene, still.basis.clone());
        }
        clustered.take_if(|old| !Rc::ptr_eq(&old.scene, &still.scene));
        clustered = still.clusters.as_ref().map(|_| still).or(clustered);
        let next = stills.get(index + 1).map(|next| &next.led_by);
        if let Some(None) = next {
            continue;
        }
        let in_whole = |arc| if is_contracted(still) { still.scene.name(arc) } else { arc };
        let pivot = next.cloned().flatten().map(|(mut pivot, why)| {
            (pivot.entering, pivot.leaving) = (in_whole(pivot.entering), in_whole(pivot.leaving));
            (pivot, why)
        });
        let entering = pivot.as_ref().map(|(pivot, _)| pivot.entering);
        let view = View::of(&scene.network, basis.clone(), entering)?;
        let candidates = is_contracted(still).then(|| {
            let Basis { states, first_artificial, .. } = &still.basis;
            (0..*first_artificial).filter(|&arc| states[arc] != State::Tree).map(in_whole).collect()
        });
        let step = Step { scene, basis: basis.clone(), view, pivot, candidates, clustered };
        step.advance(&mut basis);
        steps.push(step);
    }
    Ok(steps)
}

impl Step<'_> {
    fn advance(&self, basis: &mut Basis) {
        let Some((Pivot { entering, leaving, amount, .. }, _)) = &self.pivot else { return };
        for (flow, rate) in basis.flow.iter_mut().zip(&self.view.rates) {
            *flow = &*flow + &(rate * amount);
        }
        basis.states[*entering] = State::Tree;
        let is_empty = basis.flow[*leaving] == Exact::ZERO;
        basis.states[*leaving] = if is_empty { State::Lower } else { State::Upper };
    }

    pub fn is_basic(&self, arc: usize) -> bool {
        self.basis.states[arc] == State::Tree
    }

    /// An arc's part in the pivot, as a class of the page.
    pub fn part(&self, arc: usize) -> &'static str {
        match &self.pivot {
            Some((pivot, _)) if pivot.entering == arc => "entering",
            Some((pivot, _)) if pivot.leaving == arc => "leaving",
            _ if self.view.rates[arc] != Exact::ZERO => "cycle",
            _ if self.is_basic(arc) => "tree",
            _ => "idle",
        }
    }

    pub fn in_flow(&self, count: &Exact) -> Number {
        &Number::from_exact(count) * &self.scene.flow_unit
    }

    pub fn in_cost(&self, count: &Exact) -> Number {
        &Number::from_exact(count) * &self.scene.cost_unit
    }

    pub fn reduced_cost(&self, arc: usize) -> Number {
        let (arc, potentials) = (&self.scene.network.arcs[arc], &self.view.potentials);
        self.in_cost(&(&(&arc.cost + &potentials[arc.from]) - &(&arc.gain * &potentials[arc.to])))
    }
}
