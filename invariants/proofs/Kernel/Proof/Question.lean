import Kernel.Proof.Number
/-! # `question.rs` -/
namespace Kernel
open Flow (sum)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question} {node index : Nat}

@[simp, grind =] theorem view_nodes : graph.view.nodes = graph.node_count := rfl

@[simp, grind =] theorem view_arcs : graph.view.arcs = graph.arc_count := rfl

@[simp, grind =] theorem view_supply : graph.view.supply node = val (graph.supply node) := rfl

@[simp, grind =] theorem view_free : graph.view.free node = graph.is_free node := rfl

theorem view_arc : graph.view.arc index = (graph.arc index).view := rfl

attribute [grind →] Ready.wanted Ready.sized

theorem units_spec (nodes : Nat) :
    Ensures (question.Sized nodes ∧ node < nodes) (units (N := N) question node)
      (val · = question.view.units node) := by
  have := fits_one (N := N)
  cases question <;> simp only [units, Question.view, Flow.Question.units, Question.Sized] <;>
    steps <;> grind

theorem surplus_small (q : Flow.Question) (count : Nat) : size (sum count (q.units ·)) ≤ count := by
  induction count with
  | zero => simp [size]
  | succ count ih =>
    have : size (q.units count) ≤ 1 := by cases q <;> grind [Flow.Question.units]
    rw [Flow.sum_succ, Rat.natCast_add]
    generalize (count : Rat) = bound at *
    grind

theorem Ready.surplus (h : Ready graph question) {count : Nat} (fewer : count ≤ graph.node_count) :
    Fits N (sum count (question.view.units ·)) := by
  have := surplus_small question.view count
  have := Rat.natCast_le_natCast.mpr fewer
  exact h.nodes.mono (Rat.le_trans (Rat.le_trans ‹_› this) (size_bounds _).1)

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
    refine .bind (.call (units_spec graph.node_count) (by grind) ?_)
    steps <;> grind
  · steps
    grind [Flow.surplus]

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
      Flow.Question.pose] <;>
    steps <;> grind [Question.Sized]

theorem up_to_view (stock : N) : (up_to stock).view = Flow.upTo (val stock) := by
  grind [up_to, Flow.upTo, Range.view]

theorem exactly_view (net : N) : (exactly net).view = Flow.exactly (val net) := rfl

theorem range_spec {surplus : N} (right : val surplus = Flow.surplus graph.view question.view) :
    Ensures (Ready graph question ∧ node < graph.node_count) (range graph question surplus node)
      (·.view = Flow.range graph.view question.view node) := by
  have : Ready graph question → Fits N (val surplus) := fun h => right ▸ h.surplus (Nat.le_refl _)
  unfold range
  refine .bind (.call (units_spec graph.node_count) (by grind) ?_)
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
