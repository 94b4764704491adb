import Kernel.Proof.Number
/-! # The sum in pairs, of `feasible.rs` -/
namespace Kernel
open Flow (sum sum_succ)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {terms : Array N}

def worth (list : Array N) : Rat := sum list.size (entries list)

def bulk (list : Array N) : Rat := sum list.size fun i => size (entries list i)

@[grind =] theorem worth_empty : worth (#[] : Array N) = 0 := rfl

@[grind =] theorem bulk_empty : bulk (#[] : Array N) = 0 := rfl

theorem sum_push (f : Rat → Rat) (last : N) :
    sum (terms.push last).size (fun i => f (entries (terms.push last) i)) =
      sum terms.size (fun i => f (entries terms i)) + f (val last) := by
  rw [Array.size_push, sum_succ, Flow.sum_congr (g := fun i => f (entries terms i))] <;>
    grind [entries]

@[grind =] theorem worth_push (last : N) : worth (terms.push last) = worth terms + val last :=
  sum_push id last

@[grind =] theorem bulk_push (last : N) : bulk (terms.push last) = bulk terms + size (val last) :=
  sum_push size last

@[grind! .] theorem bulk_nonneg (list : Array N) : 0 ≤ bulk list := Flow.sum_nonneg (by grind)

theorem size_sum (count : Nat) (f : Nat → Rat) : size (sum count f) ≤ sum count (size <| f ·) := by
  induction count with
  | zero => simp [size]
  | succ count ih => rw [sum_succ, sum_succ]; grind

/-- Where the sizes of all terms fit together, so does each term, and each partial sum. -/
theorem Fits.partial_sum {count turn : Nat} {f : Nat → Rat} (h : Fits N (sum count (size <| f ·)))
    (inside : turn < count) : Fits N (f turn) ∧ Fits N (sum turn f + f turn) := by
  have nonneg : ∀ i < count, 0 ≤ size (f i) := by grind
  have := Flow.sum_prefix nonneg inside
  have := Flow.term_le_sum nonneg inside
  have := size_sum (turn + 1) f
  rw [← sum_succ]
  exact ⟨h.mono (by grind), h.mono (by grind)⟩

theorem in_pairs_spec :
    Ensures (graph.is_abandoned = false ∧ Fits N (bulk terms)) (in_pairs graph terms)
      fun sums => worth sums = worth terms ∧ bulk sums ≤ bulk terms := by
  unfold in_pairs
  steps
  refine .loop (fun done state => worth state.1 + val state.2.1 = sum done (entries terms) ∧
    bulk state.1 + size (val state.2.1) ≤ sum done fun i => size (entries terms i)) (by grind) ?_ ?_
  · intro turn inside _ _
    have : _ ≤ bulk terms := Flow.sum_prefix (k := turn + 1) (by grind) inside
    simp only [sum_succ] at this ⊢
    steps <;> grind
  · have : worth terms = sum terms.size (entries terms) := rfl
    have : bulk terms = sum terms.size fun i => size (entries terms i) := rfl
    steps
    grind

known_as in_pairs_spec

theorem total_spec :
    Ensures (graph.is_abandoned = false ∧ Fits N (bulk terms)) (total graph terms)
      (val · = worth terms) := by
  unfold total
  steps
  refine .loop (fun _ sums => worth sums = worth terms ∧ bulk sums ≤ bulk terms) (by grind)
    (by steps <;> grind) fun sums ⟨same, _⟩ => .bind ?_
  refine .loop (fun done found => val found = sum done (entries sums)) (by grind) ?_
    fun _ found => .ok (found.trans same)
  intro turn inside _ _
  have : Fits N (bulk sums) → _ := fun h => Fits.partial_sum h inside
  rw [sum_succ]
  steps <;> grind

known_as total_spec

end Kernel
