//! Repairs a maximum flow, whose potentials are 0 on the source's side of its cut and 1 on the sink's.
//!
//! The cut is first made full again, which leaves excesses and deficits. Each excess is then *drained* within its own side, to a terminal or
//! a deficit, by Dinic's method. If some cannot be, all that they reach changes sides. The deficits follow in the same way.
//!
//! Every search goes toward a terminal and ends there. So none looks at a terminal's arcs, of which a picture has one for each pixel.

use clusterflow_invariants::live::Count;

use super::residual::{GaveUp, Residual, Way};
use crate::cluster::Dart;

pub struct Drain {
    marks: Vec<Mark>,
    /// Counts the phases.
    round: u64,
    /// The nodes that this phase has reached, the nearest first.
    reached: Vec<usize>,
    path: Vec<Dart>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// That of the phase which has set it.
    round: u64,
    level: u32,
    /// The first of its arcs that may still lead somewhere.
    next_arc: u32,
}

impl Drain {
    pub fn new(nodes: usize) -> Drain {
        let marks = vec![Mark::default(); nodes];
        Drain { marks, round: 0, reached: Vec::new(), path: Vec::new() }
    }

    pub fn repair<N: Count>(&mut self, graph: &mut Residual<N>) -> Result<(), GaveUp> {
        self.fill_cut(graph)?;
        for way in [Way::Forward, Way::Backward] {
            let mut starts = graph.starting(way)?;
            while !starts.is_empty() {
                if self.find_levels(graph, &starts, way)? {
                    starts.iter().try_for_each(|&start| self.send_from(graph, start, way))?;
                    starts.retain(|&start| graph.starts(start, way));
                } else {
                    self.reached.iter().try_for_each(|&node| graph.shift(node, way, &N::one()))?;
                }
            }
        }
        Ok(())
    }

    /// An unlimited arc cannot be filled, so one of its ends changes sides. No node goes back to the source's, so that ends.
    fn fill_cut<N: Count>(&mut self, graph: &mut Residual<N>) -> Result<(), GaveUp> {
        self.round += 1;
        let mut place = 0;
        while let Some(&arc) = graph.ledger().touched_arcs.get(place) {
            place += 1;
            graph.clamp(arc)?;
            let Some(dart) = graph.out_of_kilter(arc)? else { continue };
            let [tail, head] = graph.ends(dart);
            if graph.room(dart)?.is_some() {
                graph.augment(&[dart], &[])?;
            } else if !graph.is_free(head) && self.marks[head].round != self.round {
                graph.shift(head, Way::Forward, &N::one())?;
            } else if !graph.is_free(tail) {
                self.marks[tail].round = self.round;
                graph.shift(tail, Way::Backward, &N::one())?;
            } else {
                return Err(GaveUp::NoOptimum);
            }
        }
        Ok(())
    }

    /// A search by breadth, which goes on for as long again after it has first met an end. Returns whether it met one.
    fn find_levels<N: Count>(
        &mut self,
        graph: &mut Residual<N>,
        starts: &[usize],
        way: Way,
    ) -> Result<bool, GaveUp> {
        self.round += 1;
        let Drain { marks, reached, round, .. } = self;
        reached.clear();
        reached.extend(starts);
        starts
            .iter()
            .for_each(|&start| marks[start] = Mark { round: *round, level: 0, next_arc: 0 });
        let (mut done, mut enough) = (0, usize::MAX);
        while done < reached.len().min(enough) {
            let node = reached[done];
            let (arcs, level) = (&graph.ledger().arcs_at[node], marks[node].level + 1);
            for &arc in arcs {
                let Some((_, next)) = within_side(graph, node, arc, way)? else { continue };
                if marks[next].round == *round {
                    continue;
                }
                if graph.ends_at(next, way) {
                    enough = enough.min(starts.len().max(2 * done + 1));
                }
                if !graph.is_free(next) {
                    marks[next] = Mark { round: *round, level, next_arc: 0 };
                    reached.push(next);
                }
            }
            graph.count(1 + arcs.len())?;
            done += 1;
        }
        Ok(enough != usize::MAX)
    }

    /// Evens a node out as far as paths through rising levels can.
    fn send_from<N: Count>(
        &mut self,
        graph: &mut Residual<N>,
        start: usize,
        way: Way,
    ) -> Result<(), GaveUp> {
        let mut node = start;
        self.path.clear();
        while graph.starts(start, way) {
            if graph.ends_at(node, way) {
                graph.augment(&self.path, &[start, node])?;
                self.path.clear();
                node = start;
            } else if let Some((dart, next)) = self.advance(graph, node, way)? {
                self.path.push(dart);
                node = next;
            } else if let Some(dart) = self.path.pop() {
                node = graph.ends(dart)[usize::from(way == Way::Backward)];
                self.marks[node].next_arc += 1;
            } else {
                break;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn advance<N: Count>(
        &mut self,
        graph: &mut Residual<N>,
        node: usize,
        way: Way,
    ) -> Result<Option<(Dart, usize)>, GaveUp> {
        let (own, mut found) = (self.marks[node], None);
        let mut passed = 0;
        for &arc in &graph.ledger().arcs_at[node][own.next_arc as usize..] {
            found = within_side(graph, node, arc, way)?.filter(|&(_, next)| {
                let Mark { round, level, .. } = self.marks[next];
                graph.is_free(next) || (round == own.round && level == own.level + 1)
            });
            if found.is_some() {
                break;
            }
            passed += 1;
        }
        self.marks[node].next_arc += passed;
        graph.count(1 + passed as usize)?;
        Ok(found)
    }
}

#[inline(always)]
fn within_side<N: Count>(
    graph: &Residual<N>,
    node: usize,
    arc: usize,
    way: Way,
) -> Result<Option<(Dart, usize)>, GaveUp> {
    Ok(match graph.onward(node, arc, way) {
        Some(step @ (dart, _)) if graph.reduced_cost(dart)? == N::zero() => Some(step),
        _ => None,
    })
}
