import Flow.Specification
/-! # Facts about sums, and the few about products that are needed -/
namespace Flow
variable {n : Nat} {f g : Nat → Rat}

@[simp, grind =] theorem sum_none : sum 0 f = 0 := rfl

theorem sum_succ : sum (n + 1) f = sum n f + f n := rfl

theorem sum_le (h : ∀ i < n, f i ≤ g i) : sum n f ≤ sum n g := by
  induction n <;> grind [sum_succ]

theorem sum_congr (h : ∀ i < n, f i = g i) : sum n f = sum n g := by
  induction n <;> grind [sum_succ]

theorem sum_zero (h : ∀ i < n, f i = 0) : sum n f = 0 := by
  induction n <;> grind [sum_succ]

theorem sum_nonneg (h : ∀ i < n, 0 ≤ f i) : 0 ≤ sum n f := by
  induction n <;> grind [sum_succ]

theorem sum_add : sum n (fun i => f i + g i) = sum n f + sum n g := by
  induction n <;> grind [sum_succ]

theorem sum_sub : sum n (fun i => f i - g i) = sum n f - sum n g := by
  induction n <;> grind [sum_succ]

theorem sum_neg : sum n (fun i => -f i) = -sum n f := by
  induction n <;> grind [sum_succ]

theorem sum_mul (c : Rat) : sum n (fun i => c * f i) = c * sum n f := by
  induction n <;> grind [sum_succ]

theorem sum_single {j : Nat} (hj : j < n) (h : ∀ i < n, i ≠ j → f i = 0) : sum n f = f j := by
  induction n with
  | zero => omega
  | succ n ih =>
    by_cases last : j = n
    · have := sum_zero (n := n) (f := f) (by grind)
      grind [sum_succ]
    · grind [sum_succ]

theorem sum_changed {j : Nat} (hj : j < n) (h : ∀ i < n, i ≠ j → f i = g i) :
    sum n f = sum n g + (f j - g j) := by
  have := sum_single (f := fun i => f i - g i) hj (by grind)
  rw [sum_sub] at this
  grind

theorem sum_swap (m : Nat) (f : Nat → Nat → Rat) :
    sum n (fun i => sum m (f i ·)) = sum m fun j => sum n (f · j) := by
  induction n with
  | zero => exact (sum_zero fun _ _ => rfl).symm
  | succ n ih => simp only [sum_succ, sum_add, ih]

theorem sum_append (m : Nat) : sum (n + m) f = sum n f + sum m fun i => f (n + i) := by
  induction m with
  | zero => grind
  | succ m ih => rw [← Nat.add_assoc]; grind [sum_succ]

theorem sum_prefix {k : Nat} (h : ∀ i < n, 0 ≤ f i) (hk : k ≤ n) : sum k f ≤ sum n f := by
  induction n with
  | zero => grind
  | succ n ih => by_cases k = n + 1 <;> grind [sum_succ]

theorem term_le_sum {j : Nat} (h : ∀ i < n, 0 ≤ f i) (hj : j < n) : f j ≤ sum n f := by
  have := sum_prefix (k := j + 1) h hj
  have := sum_nonneg (n := j) (f := f) (by grind)
  grind [sum_succ]

theorem mul_mono {c a b : Rat} (hc : 0 ≤ c) (h : a ≤ b) : c * a ≤ c * b :=
  Rat.mul_le_mul_of_nonneg_left h hc

theorem mul_anti {c a b : Rat} (hc : c ≤ 0) (h : a ≤ b) : c * b ≤ c * a := by
  have := mul_mono (c := -c) (by grind) h
  grind

/-- Enough steps of any positive size pass any mark. -/
theorem exists_multiple {step : Rat} (h : 0 < step) (mark : Rat) : ∃ t, 0 ≤ t ∧ mark < t * step := by
  by_cases low : mark < 0
  · exact ⟨0, by grind, by grind⟩
  · have : 0 ≤ step⁻¹ := Rat.le_of_lt (Rat.inv_pos.mpr h)
    refine ⟨(mark + 1) * step⁻¹, Rat.mul_nonneg (by grind) this, ?_⟩
    rw [Rat.mul_assoc, Rat.inv_mul_cancel _ (by grind)]
    grind

end Flow
