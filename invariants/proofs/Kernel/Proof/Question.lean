import Kernel.Proof.Total
/-! # `question.rs` -/
namespace Kernel
open Flow (sum)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N} {node index : Nat}

@[simp, grind =] theorem view_nodes : graph.view.nodes = graph.node_count := rfl

@[simp, grind =] theorem view_arcs : graph.view.arcs = graph.arc_count := rfl

@[simp, grind =] theorem view_supply : graph.view.supply node = val (graph.supply node) := rfl

@[simp, grind =] theorem view_free : graph.view.free node = graph.is_free node := rfl

theorem view_arc : graph.view.arc index = (graph.arc index).view := rfl

attribute [grind →] Ready.wanted Ready.sized

theorem most_partners_spec {partners : Array N} :
    Ensures True (most_partners partners node) (val · = allowed partners node) := by
  unfold most_partners
  steps <;> grind [allowed, entries]

known_as most_partners_spec

theorem Ready.surplus (h : Ready graph question) {count : Nat} (fewer : count ≤ graph.node_count) :
    Fits N (sum count (question.view.units ·)) := by
  cases count with
  | zero => exact h.units.mono (by grind [sum])
  | succ count => exact (h.units.partial_sum fewer).2

theorem units_spec (graph : Graph N) :
    Ensures (Ready graph question ∧ node < graph.node_count) (units question node)
      (val · = question.view.units node) := by
  have := fits_one (N := N)
  have := fun (h : Ready graph question) (inside : node < graph.node_count) =>
    (h.units.partial_sum inside).1
  cases question <;> simp only [units, Question.view, Flow.Question.units] at this ⊢ <;>
    steps <;> grind [Question.Sized]

theorem pose_spec :
    Ensures (Ready graph question ∧ question.view.Suits graph.node_count) (pose graph question)
      fun surplus => question.view.Suits graph.node_count ∧
        val surplus = Flow.surplus graph.view question.view := by
  unfold pose
  apply Ensures.bind
  refine .call (good' := True) (post' := (· = true ↔
    question.Sized graph.node_count ∧ question.view.Suits graph.node_count)) ?_ (by simp) ?_
  · cases question <;> simp only [Question.view, Flow.Question.Suits, Question.Sized] <;>
      steps <;> grind
  steps
  · grind
  refine .loop (fun done surplus => val surplus = sum done (question.view.units ·)) (by grind) ?_ ?_
  · intro turn inside _ _
    have := fun h : Ready graph question => h.surplus (count := turn + 1) inside
    rw [Flow.sum_succ] at this ⊢
    refine .bind (.call (units_spec graph) (by grind) ?_)
    steps <;> grind
  · steps
    grind [Flow.surplus]

theorem as_pair_spec {arc : Arc N} {partners : Array N} {cost : N} :
    Ensures True (as_pair arc partners cost) fun pair =>
      pair.view = Flow.Question.asPair arc.view (allowed partners) (val cost) ∧
        pair.from = arc.from ∧ pair.to = arc.to := by
  simp only [as_pair, Arc.view, Flow.Question.asPair]
  steps <;> grind

known_as as_pair_spec

theorem posed_arc_spec :
    Ensures
      (Ready graph question ∧ index < graph.arc_count ∧
        Flow.ArcSuits graph.view question.view index)
      (posed_arc graph question index)
      fun arc => Flow.ArcSuits graph.view question.view index ∧
        arc.view = question.view.pose (graph.view.arc index) ∧
        arc.from < graph.node_count ∧ arc.to < graph.node_count := by
  have := fun h : Ready graph question => h.costs index
  cases question <;>
    simp only [posed_arc, Flow.ArcSuits, view_arc, Arc.view, Question.view, Flow.Question.Allows,
      Flow.Question.pose] at this ⊢ <;>
    steps <;> grind [Question.Sized, Arc.view, Flow.Question.asPair]

theorem up_to_view (stock : N) : (up_to stock).view = Flow.upTo (val stock) := by
  grind [up_to, Flow.upTo, Range.view]

theorem exactly_view (net : N) : (exactly net).view = Flow.exactly (val net) := rfl

theorem range_spec {surplus : N} (right : val surplus = Flow.surplus graph.view question.view) :
    Ensures (Ready graph question ∧ node < graph.node_count) (range graph question surplus node)
      (·.view = Flow.range graph.view question.view node) := by
  have : Ready graph question → Fits N (val surplus) := fun h => right ▸ h.surplus (Nat.le_refl _)
  unfold range
  refine .bind (.call (units_spec graph) (by grind) ?_)
  simp only [Flow.range, ← right]
  cases question <;> simp only [Question.view] <;> steps <;>
    grind [up_to_view, exactly_view, any_net, Range.view, Flow.exactly, Flow.Question.units,
      Question.Sized]

@[grind =] theorem is_at_eq (net : N) (limit : Option N) :
    is_at net limit = decide (limit.map val = some (val net)) := by
  cases limit <;> grind [is_at]

theorem is_source_spec :
    Ensures (Ready graph question ∧ node < graph.node_count) (is_source graph question node)
      (· = Flow.isSource graph.view question.view node) := by
  cases question <;> simp only [is_source, Question.view, Flow.isSource] <;> steps <;>
    grind [Question.Sized]

known_as pose_spec
known_as posed_arc_spec
known_as (range_spec (by grind))
known_as is_source_spec

end Kernel
