import Kernel.Proof.Feasible
/-! # `cut.rs` -/
namespace Kernel
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {flow : List N}
  {side : Array Bool} {source sink : Nat}

/-- The arcs below `count` that leave the side, in order. -/
def leaving (G : Flow.Network) (side : Nat → Bool) (count : Nat) : Array Nat :=
  (Array.range count).filter (G.leaves side)

theorem leaving_succ (G : Flow.Network) (side : Nat → Bool) (a : Nat) :
    leaving G side (a + 1) = if G.leaves side a then (leaving G side a).push a else leaving G side a := by
  unfold leaving
  rw [Array.range_succ, Array.append_singleton, Array.filter_push]

theorem full_cut_spec :
    Ensures
      (Ready graph question ∧ side.size = graph.node_count ∧
        (∀ a < graph.arc_count, Flow.ArcSuits graph.view question.view a) ∧
        Flow.ArcsTight graph.view question.view (flags side) flow.view)
      (full_cut graph question flow side)
      fun arcs => Flow.ArcsTight graph.view question.view (flags side) flow.view ∧
        arcs = leaving graph.view (flags side) graph.arc_count := by
  simp only [full_cut, Flow.ArcsTight, view_arcs]
  refine .bind (.loop (fun done arcs =>
    (∀ a < done, (question.view.pose (graph.view.arc a)).Tight (flags side) (flow.view a)) ∧
    arcs = leaving graph.view (flags side) done) ⟨nofun, rfl⟩ ?_ fun _ h => .ok h)
  intro a inside arcs _
  refine .bind (.call posed_arc_spec (by grind) fun arc ⟨_, view, _⟩ => ?_)
  have tight : (question.view.pose (graph.view.arc a)).Tight (flags side) (flow.view a) ↔
    arc.view.Tight (flags side) (flow.view a) := by rw [view]
  have leaves : graph.view.leaves (flags side) a = (flags side arc.from && !flags side arc.to) := by
    rw [← view_tail, ← view_head, view, Flow.pose_tail, Flow.pose_head]
    rfl
  conv at tight => rhs; simp only [Flow.Arc.Tight, List.view, view_tail, view_head, view_capacity, view_lower]
  simp only [leaving_succ, leaves, Nat.forall_lt_succ_right]
  clear view leaves
  steps <;> grind

known_as full_cut_spec

theorem minimum_cut_spec :
    Ensures
      (Flow.ProvesCut graph.view source sink flow.view (flags side) ∧
        Flow.WellPosed graph.view (.maxFlow source sink) ∧ Ready graph (.MaxFlow source sink) ∧
        side.size = graph.node_count ∧ flow.count = graph.arc_count)
      (minimum_cut graph source sink flow side)
      fun arcs => Flow.ProvesCut graph.view source sink flow.view (flags side) ∧
        arcs = leaving graph.view (flags side) graph.arc_count := by
  unfold minimum_cut
  steps <;> grind [Flow.ProvesCut, Flow.WellPosed, Flow.Question.Suits, Question.view]

end Kernel
