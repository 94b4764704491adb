import Flow.Meaning.Profits
import Kernel.Proof.Cut
/-! # `optimal.rs` -/
namespace Kernel
open Flow (sum)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {flow : List N}
  {side : Array Bool} {y nets : Array N} {surplus cost objective : N} {most : Most N}
  {levels : Levels N}

def Most.Sized (most : Most N) (nodes : Nat) : Question N → Prop
  | .MostShipped | .MostShippedProfit | .MostMatched .. => most.side.size = nodes
  | _ => True

theorem ships_most_spec (right : val surplus = Flow.surplus graph.view question.view)
    (summed : entries nets = graph.view.net flow.view) :
    Ensures
      (Ready graph question ∧ side.size = graph.node_count ∧ nets.size = graph.node_count ∧
        (∀ a < graph.arc_count, Flow.ArcSuits graph.view question.view a) ∧
        Flow.ArcsTight graph.view question.view (flags side) flow.view ∧
        ∀ v < graph.node_count, Flow.NodeTight graph.view question.view (flags side) flow.view v)
      (ships_most graph question surplus flow nets side)
      fun _ => Flow.ArcsTight graph.view question.view (flags side) flow.view ∧
        ∀ v < graph.node_count, Flow.NodeTight graph.view question.view (flags side) flow.view v := by
  unfold ships_most
  steps
  · grind
  · grind
  refine .each (Flow.NodeTight graph.view question.view (flags side) flow.view) ?_ (by steps; grind)
  simp only [Flow.NodeTight, ← summed]
  steps <;> grind [Range.view]

theorem levels_of_spec (right : val surplus = Flow.surplus graph.view question.view)
    (summed : entries nets = graph.view.net flow.view) :
    Ensures
      (Ready graph question ∧ most.Sized graph.node_count question ∧
        nets.size = graph.node_count ∧ y.size = graph.node_count ∧
        question.view.Suits graph.node_count ∧
        (∀ a < graph.arc_count, Flow.ArcSuits graph.view question.view a) ∧
        Flow.ProvesMost graph.view question.view flow.view (entries y) (flags most.side))
      (levels_of graph question surplus flow nets y most)
      fun levels => Flow.ProvesMost graph.view question.view flow.view (entries y) (flags most.side) ∧
        (val levels.of_sources, val levels.of_others) =
          Flow.levels question.view (entries y) (val most.level) := by
  have ships := ships_most_spec (side := most.side) right summed
  clear right summed
  cases question <;>
    simp only [levels_of, Question.view, Flow.ProvesMost, Flow.levels, Flow.Question.Suits,
      Most.Sized] at ships ⊢ <;>
    steps <;> (try refine ships.call ?_ ?_) <;> clear ships <;> steps <;> grind

theorem nodes_are_slack_spec (right : val surplus = Flow.surplus graph.view question.view)
    (summed : entries nets = graph.view.net flow.view) :
    let Slack := ∀ v < graph.node_count, Flow.NodeSlack graph.view question.view
      (val levels.of_sources, val levels.of_others) flow.view (entries y) v
    Ensures
      (Ready graph question ∧ nets.size = graph.node_count ∧ y.size = graph.node_count ∧ Slack)
      (nodes_are_slack graph question surplus nets y levels) fun _ => Slack := by
  refine .bind (.each (Flow.NodeSlack graph.view question.view
    (val levels.of_sources, val levels.of_others) flow.view (entries y)) (fun node inside => ?_) (.ok ·))
  simp only [Flow.NodeSlack, Flow.Range.Slack, ← summed]
  refine .call (good' := _) ?_ (fun h => (⟨h.1, h.2.1, h.2.2.1, h.2.2.2 node inside⟩ : _ ∧ _ ∧ _ ∧ _)) fun _ h => h
  steps <;> grind [Range.view]

/-- Under a cost limit, the flow is summed once more with the given costs. -/
def GivenCostsFit (graph : Graph N) (flow : List N) : Question N → Prop
  | .Limited .. => Ready graph .Balanced ∧ FlowFits N graph.view flow.view
  | _ => True

theorem objective_of_spec (summed : entries nets = graph.view.net flow.view)
    (paid : val cost = (Flow.posed graph.view question.view).cost flow.view)
    (suit : ∀ a < graph.arc_count, Flow.ArcSuits graph.view question.view a) :
    Ensures
      (Fits N (val cost) ∧ nets.size = graph.node_count ∧ question.view.Suits graph.node_count ∧
        GivenCostsFit graph flow question)
      (objective_of graph question flow nets cost)
      (val · = Flow.objectiveOf graph.view question.view flow.view) := by
  have negates (negative : val cost = graph.view.negated.cost flow.view) :
      Ensures (Fits N (val cost)) (negated cost) (val · = graph.view.cost flow.view) :=
    .call negated_spec (by grind) (by grind [Flow.negated_cost])
  cases question with
  | MaxFlow =>
    simp only [objective_of, Question.view, Flow.objectiveOf, Flow.Question.Suits, ← summed]
    clear negates suit
    steps <;> grind
  | Assignment _ _ greatest | MostMatched _ _ greatest =>
    cases greatest
    · exact .ok paid
    · exact (negates paid).call (·.1) fun _ => id
  | BalancedProfit | AtMostProfit | MostShippedProfit => exact (negates paid).call (·.1) fun _ => id
  | Limited =>
    refine .bind (.call totals_spec (fun ⟨_, _, _, ready, fits⟩ => ⟨ready, fits, fun a ha => ?_⟩)
      fun _ found => .ok found.2.2.2)
    have ⟨tail, head, gain, _⟩ := suit a ha
    exact ⟨⟨⟨tail, head, show 0 < (graph.view.arc a).gain by rw [gain]; decide⟩, trivial⟩, trivial⟩
  | _ => exact .ok paid

theorem FlowFits.total {G : Flow.Network} {x : Nat → Rat} (h : FlowFits N G x) : Fits N (G.cost x) :=
  h.2.mono (Rat.le_trans (size_sum ..) (size_bounds _).1)

/-- The lists have their lengths, and the numbers fit. -/
structure OptimumFits (graph : Graph N) (question : Question N) (flow : List N) (y : Array N)
    (most : Most N) : Prop where
  ready : Ready graph question
  flows : flow.count = graph.arc_count
  potentials : y.size = graph.node_count
  sides : most.Sized graph.node_count question
  sums : FlowFits N (Flow.posed graph.view question.view) flow.view
  given : GivenCostsFit graph flow question
  prices : ∀ a < graph.arc_count, PricesFit N (question.view.pose (graph.view.arc a)) (entries y)

theorem optimal_spec :
    let Proves := Flow.ProvesOptimal graph.view question.view flow.view (entries y)
      (flags most.side) (val most.level) (val objective)
    Ensures (Proves ∧ OptimumFits graph question flow y most)
      (optimal graph question flow y most objective) fun _ => Proves := by
  refine .bind (.call pose_spec (fun ⟨h, fits⟩ => ⟨fits.ready, h.admits.wellPosed.nodes⟩)
    fun surplus ⟨suits, right⟩ => ?_)
  refine .bind (.call has_length_spec (·.2.potentials) fun _ sized => ?_)
  refine .bind (.call has_length_spec (·.2.flows) fun _ _ => ?_)
  refine .bind (.call totals_spec (fun ⟨h, fits⟩ => ⟨fits.ready, fits.sums, fun a ha =>
    ⟨⟨h.admits.wellPosed.arcs a ha, h.admits.arcs a ha, h.arcs a ha⟩, sized, fits.prices a ha⟩⟩)
    fun found ⟨arcs, length, summed, paid⟩ => ?_)
  refine .bind (.call (in_ranges_spec right)
    (fun ⟨h, fits⟩ => ⟨fits.ready, length, summed ▸ h.admits.nodes⟩) fun _ ranges => ?_)
  refine .bind (.call (levels_of_spec right summed)
    (fun ⟨h, fits⟩ => ⟨fits.ready, fits.sides, length, sized, suits, h.admits.wellPosed.arcs, h.most⟩)
    fun levels ⟨greatest, measured⟩ => ?_)
  refine .bind (.call (nodes_are_slack_spec right summed)
    (fun ⟨h, fits⟩ => ⟨fits.ready, length, sized, measured ▸ h.nodes⟩) fun _ nodes => ?_)
  refine .bind (.call (objective_of_spec summed paid fun a ha => (arcs a ha).1)
    (fun ⟨_, fits⟩ => ⟨paid ▸ fits.sums.total, length, suits, fits.given⟩) fun value stated => ?_)
  refine .bind (.ite (fun differs => .refuse fun ⟨h, _⟩ => ?_) fun same => .ok (.ok ?_))
  · have := h.objective
    clear nodes ranges arcs
    grind
  exact {
    admits := admits_iff.2 ⟨suits, fun a ha => ⟨(arcs a ha).1, (arcs a ha).2.1⟩, summed ▸ ranges⟩
    arcs := fun a ha => (arcs a ha).2.2
    nodes := measured ▸ nodes
    most := greatest
    objective := by clear nodes ranges arcs; grind }

theorem totals_prove {found : Totals N}
    (accepts : totals graph .Balanced flow (.Slack y) = Rust.ok found) :
    Flow.ProvesOptimal { graph.view with supply := entries found.nets, free := fun _ => false }
      .balanced flow.view (entries y) (fun _ => false) 0 (val found.cost) := by
  obtain ⟨arcs, _, summed, paid⟩ := totals_spec.sound accepts
  rw [summed]
  exact {
    admits := ⟨⟨trivial, fun a ha => (arcs a ha).1⟩, fun a ha => (arcs a ha).2.1,
      fun _ _ => ⟨by rintro _ ⟨⟩; exact Rat.le_refl, by rintro _ ⟨⟩; exact Rat.le_refl⟩⟩
    arcs := fun a ha => (arcs a ha).2.2
    nodes := fun _ _ => ⟨fun _ => rfl, fun _ => rfl⟩
    most := trivial
    objective := paid }

end Kernel
