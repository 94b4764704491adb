/-! # Finite sums

Sums over a list, in any commutative ring.
-/

namespace Paper

variable {α β R : Type} [Lean.Grind.CommRing R]

/-- The sum of `f` over a list. -/
def sum : List α → (α → R) → R
  | [], _ => 0
  | x :: rest, f => f x + sum rest f

theorem sum_congr {l : List α} {f g : α → R} (same : ∀ x ∈ l, f x = g x) :
    sum l f = sum l g := by
  induction l <;> grind [sum]

theorem sum_zero (l : List α) : sum l (fun _ => (0 : R)) = 0 := by
  induction l <;> grind [sum]

theorem sum_add (l : List α) (f g : α → R) :
    sum l (fun x => f x + g x) = sum l f + sum l g := by
  induction l <;> grind [sum]

theorem sum_sub (l : List α) (f g : α → R) :
    sum l (fun x => f x - g x) = sum l f - sum l g := by
  induction l <;> grind [sum]

theorem sum_mul (l : List α) (c : R) (f : α → R) : sum l (fun x => c * f x) = c * sum l f := by
  induction l <;> grind [sum]

theorem sum_append (l l' : List α) (f : α → R) : sum (l ++ l') f = sum l f + sum l' f := by
  induction l <;> grind [sum]

theorem sum_map (l : List α) (g : α → β) (f : β → R) :
    sum (l.map g) f = sum l (fun x => f (g x)) := by
  induction l <;> grind [sum]

/-- A sum in which all terms but one vanish. -/
theorem sum_single {n i : Nat} {f : Nat → R} (inside : i < n)
    (others : ∀ j < n, j ≠ i → f j = 0) : sum (List.range n) f = f i := by
  induction n with
  | zero => omega
  | succ n ih =>
    rw [List.range_succ, sum_append]
    by_cases last : i = n
    · rw [sum_congr (g := fun _ => 0) (by grind), sum_zero]
      grind [sum]
    · rw [ih (by omega) (by grind)]
      grind [sum]

/-- A sum may be taken group by group. -/
theorem sum_groups {l : List α} {key : α → Nat} {n : Nat} (bounded : ∀ x ∈ l, key x < n)
    (f : Nat → α → R) :
    sum (List.range n) (fun i => sum (l.filter (key · == i)) (f i)) =
      sum l (fun x => f (key x) x) := by
  induction l with
  | nil => exact sum_zero _
  | cons x rest ih =>
    have split : ∀ i ∈ List.range n, sum ((x :: rest).filter (key · == i)) (f i) =
        (if key x = i then f i x else 0) + sum (rest.filter (key · == i)) (f i) := by
      grind [sum]
    rw [sum_congr split, sum_add, ih (by grind), sum_single (i := key x) (by grind) (by grind)]
    simp [sum]

theorem sum_const (l : List α) (c : Int) : sum l (fun _ => c) = c * l.length := by
  induction l <;> simp [sum, Int.mul_add, Int.add_comm, *]

/-- The sizes of the groups add up to the length of the list. -/
theorem sum_counts {l : List α} {key : α → Nat} {n : Nat} (bounded : ∀ x ∈ l, key x < n) :
    sum (List.range n) (fun i => (l.countP (key · == i) : Int)) = l.length := by
  simpa [sum_const, List.countP_eq_length_filter] using sum_groups bounded fun _ _ => (1 : Int)

theorem sum_le_sum {l : List α} {f g : α → Int} (le : ∀ x ∈ l, f x ≤ g x) :
    sum l f ≤ sum l g := by
  induction l <;> grind [sum]

theorem sum_nonneg {l : List α} {f : α → Int} (nonneg : ∀ x ∈ l, 0 ≤ f x) : 0 ≤ sum l f := by
  induction l <;> grind [sum]

theorem term_le_sum {l : List α} {f : α → Int} (nonneg : ∀ x ∈ l, 0 ≤ f x) {a : α}
    (ha : a ∈ l) : f a ≤ sum l f := by
  induction l with
  | nil => contradiction
  | cons x rest ih =>
    have := sum_nonneg (l := rest) (f := f) (by grind)
    grind [sum]

theorem two_terms_le_sum {l : List α} {f : α → Int} (nonneg : ∀ x ∈ l, 0 ≤ f x) {a b : α}
    (ha : a ∈ l) (hb : b ∈ l) (differ : a ≠ b) : f a + f b ≤ sum l f := by
  induction l with
  | nil => contradiction
  | cons x rest ih =>
    have := @term_le_sum _ rest f (by grind)
    grind [sum]

end Paper
