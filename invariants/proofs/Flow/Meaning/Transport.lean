import Flow.Sums
/-! # A transport plan is a flow from the rows to the columns -/
namespace Flow.Transport
variable (T : Transport)

/-- The rows and then the columns are its nodes. It has an arc for each pair, row by row. -/
def network : Network where
  nodes := T.rows + T.columns
  arcs := T.rows * T.columns
  arc a :=
    { tail := a / T.columns, head := T.rows + a % T.columns, lower := 0, capacity := none
      cost := T.price (a / T.columns) (a % T.columns), gain := 1 }
  supply v := if v < T.rows then T.supply v else -T.demand (v - T.rows)
  free _ := false

def planOf (x : Nat → Rat) (i j : Nat) : Rat := x (i * T.columns + j)

theorem sum_pairs (rows columns : Nat) (f : Nat → Nat → Nat → Rat) :
    sum (rows * columns) (fun a => f (a / columns) (a % columns) a) =
      sum rows fun i => sum columns fun j => f i j (i * columns + j) := by
  induction rows with
  | zero => simp
  | succ rows ih =>
    rw [Nat.succ_mul, sum_append, ih, sum_succ]
    refine congrArg _ (sum_congr fun j hj => ?_)
    rw [Nat.mul_add_mod_of_lt hj, Nat.mul_comm, Nat.mul_add_div (by omega), Nat.div_eq_of_lt hj]
    rfl

theorem cost_network (x : Nat → Rat) : T.network.cost x = T.cost (T.planOf x) :=
  sum_pairs T.rows T.columns fun i j a => T.price i j * x a

theorem net_network (x : Nat → Rat) (v : Nat) :
    T.network.net x v = sum T.rows fun i => sum T.columns fun j =>
      (if i = v then T.planOf x i j else 0) - if T.rows + j = v then 1 * T.planOf x i j else 0 :=
  sum_pairs T.rows T.columns fun i j a =>
    (if i = v then x a else 0) - if T.rows + j = v then 1 * x a else 0

theorem net_row (x : Nat → Rat) {i : Nat} (hi : i < T.rows) :
    T.network.net x i = sum T.columns (T.planOf x i ·) := by
  rw [net_network, sum_single hi fun _ _ _ => sum_zero (by grind)]
  exact sum_congr (by grind)

theorem net_column (x : Nat → Rat) {j : Nat} (hj : j < T.columns) :
    T.network.net x (T.rows + j) = -sum T.rows (T.planOf x · j) := by
  rw [net_network, ← sum_neg]
  exact sum_congr fun i hi => by rw [sum_single hj (by grind)]; grind

theorem feasible_iff (x : Nat → Rat) : T.network.Feasible x ↔ T.Plan (T.planOf x) := by
  constructor
  · refine fun ⟨bounded, nets⟩ => ⟨fun i hi j hj => (bounded _ ?_).1, fun i hi => ?_, fun j hj => ?_⟩
    · exact Nat.lt_of_lt_of_le (by grind) (Nat.mul_le_mul_right T.columns (Nat.succ_le_of_lt hi))
    · rw [← T.net_row x hi, nets i (Nat.lt_add_right _ hi) rfl]
      simp [network, hi]
    · have := (T.net_column x hj).symm.trans (nets _ (Nat.add_lt_add_left hj _) rfl)
      simp only [network] at this
      grind
  · refine fun ⟨nonneg, rows, columns⟩ => ⟨fun a (ha : a < T.rows * T.columns) => ⟨?_, nofun⟩,
      fun v (hv : v < T.rows + T.columns) _ => ?_⟩
    · have := nonneg _ (Nat.div_lt_of_lt_mul (Nat.mul_comm .. ▸ ha)) _
        (Nat.mod_lt a (Nat.pos_of_lt_mul_left ha))
      rwa [planOf, Nat.div_add_mod'] at this
    · by_cases isRow : v < T.rows
      · rw [T.net_row x isRow, rows v isRow]
        simp [network, isRow]
      · obtain ⟨j, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_not_lt isRow)
        rw [T.net_column x (by omega), columns j (by omega)]
        simp [network, isRow]

/-- Each plan is that of a flow. -/
theorem exists_flow {p : Nat → Nat → Rat} (plan : T.Plan p) :
    ∃ x, T.network.Feasible x ∧ T.network.cost x = T.cost p := by
  let x (a : Nat) := p (a / T.columns) (a % T.columns)
  have same : ∀ i, ∀ j < T.columns, T.planOf x i j = p i j := fun i j hj => by
    simp only [planOf, x]
    rw [Nat.mul_add_mod_of_lt hj, Nat.mul_comm, Nat.mul_add_div (by omega), Nat.div_eq_of_lt hj]
    rfl
  refine ⟨x, (T.feasible_iff x).2 ⟨fun i hi j hj => same i j hj ▸ plan.1 i hi j hj,
    fun i hi => (sum_congr (same i)).trans (plan.2.1 i hi),
    fun j hj => (sum_congr fun i _ => same i j hj).trans (plan.2.2 j hj)⟩, ?_⟩
  rw [cost_network]
  exact sum_congr fun i _ => sum_congr fun j hj => by rw [same i j hj]

theorem optimal_plan {x : Nat → Rat} (h : T.network.Optimal x) : T.OptimalPlan (T.planOf x) := by
  refine ⟨(T.feasible_iff x).1 h.1, fun p plan => ?_⟩
  obtain ⟨x', feasible, cost⟩ := T.exists_flow plan
  exact cost ▸ T.cost_network x ▸ h.2 x' feasible

theorem no_plan (h : T.network.Infeasible) (p : Nat → Nat → Rat) : ¬ T.Plan p := fun plan =>
  have ⟨x, feasible, _⟩ := T.exists_flow plan
  h x feasible

end Flow.Transport
