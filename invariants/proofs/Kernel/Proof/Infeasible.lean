import Kernel.Proof.Feasible
/-! # `infeasible.rs` -/
namespace Kernel
open Flow (sum sum_succ)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {y : Array N}
  {surplus : N}

def HasEnd (range : Flow.Range) (y : Rat) : Prop :=
  (0 < y → range.least ≠ none) ∧ (y < 0 → range.most ≠ none)

theorem least_wanted_spec (right : val surplus = Flow.surplus graph.view question.view) :
    let ends (count : Nat) := ∀ v < count, HasEnd (Flow.range graph.view question.view v) (entries y v)
    let term (v : Nat) := (Flow.range graph.view question.view v).wanted (entries y v)
    Ensures
      (Ready graph question ∧ y.size = graph.node_count ∧ ends graph.node_count ∧
        Fits N (sum graph.node_count (size <| term ·)))
      (least_wanted graph question surplus y)
      fun wanted => ends graph.node_count ∧ val wanted = sum graph.node_count term := by
  intro ends term
  refine .bind (.loop (fun done wanted => ends done ∧ val wanted = sum done term)
    ⟨nofun, Lawful.zero⟩ (fun node inside wanted ⟨before, summed⟩ => ?_) fun _ h => .ok h)
  refine .bind (.call still_wanted_spec (·.1.wanted) fun _ _ => ?_)
  refine .bind (.call (range_spec right) (⟨·.1, inside⟩) fun allowed view => ?_)
  refine .call (good' := y.size = graph.node_count ∧ HasEnd allowed.view (entries y node) ∧
      Fits N (term node) ∧ Fits N (val wanted + term node))
    (post' := fun found => HasEnd allowed.view (entries y node) ∧ val found = val wanted + term node) ?_
    (fun ⟨_, sized, ends, fits⟩ => ⟨sized, view ▸ ends node inside, summed ▸ fits.partial_sum inside⟩)
    fun _ ⟨ends, found⟩ => ⟨Nat.forall_lt_succ_right.2 ⟨before, view ▸ ends⟩, by rw [found, summed, sum_succ]⟩
  simp only [term, ← view, HasEnd, Flow.Range.wanted, Range.view]
  clear before summed view right
  refine .bind (.entry (by grind) fun multiplier same => ?_)
  simp only [← same]
  by_cases zero : val multiplier = 0
  · simp only [zero, Rat.zero_mul]
    steps <;> grind
  · steps <;> grind

theorem most_carried_spec :
    let arc (a : Nat) := question.view.pose (graph.view.arc a)
    let limited (count : Nat) := ∀ a < count,
      Flow.ArcSuits graph.view question.view a ∧ (0 < (arc a).weight (entries y) → (arc a).capacity ≠ none)
    Ensures
      (Ready graph question ∧ y.size = graph.node_count ∧ limited graph.arc_count ∧
        ShortfallFits N graph.view question.view (entries y))
      (most_carried graph question y)
      fun carried => limited graph.arc_count ∧
        val carried = sum graph.arc_count fun a => (arc a).carried (entries y) := by
  intro posed limited
  refine .bind (.loop (fun done carried => limited done ∧
      val carried = sum done fun a => (posed a).carried (entries y))
    ⟨nofun, Lawful.zero⟩ (fun a inside carried ⟨before, summed⟩ => ?_) fun _ h => .ok h)
  refine .bind (.call posed_arc_spec (fun h => ⟨h.1, inside, (h.2.2.1 a inside).1⟩)
    fun arc ⟨suits, view, ends⟩ => ?_)
  let Limited := 0 < arc.view.weight (entries y) → arc.view.capacity ≠ none
  let term := arc.view.carried (entries y)
  refine .call (good' := y.size = graph.node_count ∧ Limited ∧
      (Fits N (arc.view.gain * entries y arc.view.head) ∧ Fits N (arc.view.weight (entries y))) ∧
      Fits N term ∧ Fits N (val carried + term))
    (post' := fun found => Limited ∧ val found = val carried + term) ?_ ?_ ?_
  · simp only [Limited, term, Flow.Arc.carried, Flow.Arc.weight, view_tail, view_head, view_gain]
    clear before summed view suits
    steps <;> simp_all only <;> grind
  · simp only [Limited, term, view, summed]
    exact fun ⟨_, sized, limited, fits⟩ =>
      ⟨sized, (limited a inside).2, fits.weights a inside, fits.arcs.partial_sum inside⟩
  · simp only [Limited, term, view, summed]
    exact fun _ ⟨limited, found⟩ => ⟨Nat.forall_lt_succ_right.2 ⟨before, suits, limited⟩, found⟩

theorem infeasible_spec :
    let Proves := Flow.ProvesInfeasible graph.view question.view (entries y)
    Ensures
      (Proves ∧ Ready graph question ∧ y.size = graph.node_count ∧
        ShortfallFits N graph.view question.view (entries y))
      (infeasible graph question y)
      fun shortfall => Proves ∧ val shortfall = Flow.shortfall graph.view question.view (entries y) := by
  refine .bind (.call pose_spec (fun ⟨h, ready, _⟩ => ⟨ready, h.wellPosed.nodes⟩)
    fun surplus ⟨suits, right⟩ => ?_)
  refine .bind (.call has_length_spec (·.2.2.1) fun _ sized => ?_)
  refine .bind (.call (least_wanted_spec right)
    (fun ⟨h, ready, _, fits⟩ => ⟨ready, sized, h.nodes, fits.nodes⟩) fun wanted ⟨nodes, least⟩ => ?_)
  refine .bind (.call most_carried_spec
    (fun ⟨h, ready, _, fits⟩ => ⟨ready, sized, fun a ha => ⟨h.wellPosed.arcs a ha, h.arcs a ha⟩, fits⟩)
    fun carried ⟨arcs, most⟩ => ?_)
  have short : val wanted - val carried = Flow.shortfall graph.view question.view (entries y) := by
    rw [least, most]
    rfl
  refine .bind (.call minus_spec (short ▸ ·.2.2.2.total) fun shortfall found => ?_)
  have positive : Rust.le shortfall Number.zero = true ↔
      ¬ 0 < Flow.shortfall graph.view question.view (entries y) := by
    clear arcs nodes least most
    grind
  refine .bind (.ite (fun none => .refuse (positive.1 none ·.1.short)) fun some => .ok (.bind ?_))
  split
  · exact .refuse (·.1.notPaths _ _ rfl)
  refine .ok (.ok ⟨⟨⟨suits, fun a ha => (arcs a ha).1⟩, nodes, fun a ha => (arcs a ha).2,
    Classical.not_not.1 (mt positive.2 some), ?_⟩, found.trans short⟩)
  cases question <;> simp_all only [Question.view] <;> grind

end Kernel
