/-!
# The bound on a box of points

`src/matrix/points/boxes.rs` clears all columns of a box for a row at once. This is why that is sound in exact numbers. What it
gives away for rounding is argued there, and is tested.
-/

namespace Boxes

/-- One dimension of a row's point x, a box with the centre c, and a column's point y in that box. -/
structure Axis where
  /-- c − x -/
  offset : Rat
  /-- y − c -/
  step : Rat
  half : Rat
  slope : Rat
  tangent : Rat

def total (f : Axis → Rat) : List Axis → Rat
  | [] => 0
  | axis :: rest => f axis + total f rest

def size (x : Rat) : Rat := if x < 0 then -x else x

theorem square_nonneg (x : Rat) : 0 ≤ x * x := by
  by_cases h : 0 ≤ x
  · exact Rat.mul_nonneg h h
  · have := Rat.mul_nonneg (a := -x) (b := -x) (by grind) (by grind)
    grind

theorem fall_le (rate step half : Rat) (inside : size step ≤ half) : -(half * size rate) ≤ rate * step := by
  unfold size at *
  by_cases h : rate < 0
  · have := Rat.mul_nonneg (a := -rate) (b := half - step) (by grind) (by grind)
    rw [if_pos h]
    grind
  · have := Rat.mul_nonneg (a := rate) (b := half + step) (by grind) (by grind)
    rw [if_neg h]
    grind

theorem falls_le (axes : List Axis) (inside : ∀ a ∈ axes, size a.step ≤ a.half) :
    -total (fun a => a.half * size (a.tangent - a.slope)) axes
      ≤ total (fun a => a.tangent * a.step) axes - total (fun a => a.slope * a.step) axes := by
  induction axes with
  | nil => simp only [total]; grind
  | cons a rest ih =>
    have := fall_le (a.tangent - a.slope) a.step a.half (inside a (by simp))
    have := ih (fun b hb => inside b (by simp [hb]))
    simp only [total]
    grind

/-- If the cost is above its tangent and the column's share is below the box's plane, both with the same bend, then a row whose
share is at most the bound has no negative reduced cost there. -/
theorem box_clears (axes : List Axis) (cost base bend height rowShare columnShare : Rat)
    (inside : ∀ a ∈ axes, size a.step ≤ a.half)
    (tangent : base + total (fun a => a.tangent * a.step) axes + bend ≤ cost)
    (plane : columnShare ≤ height + total (fun a => a.slope * a.step) axes + bend)
    (bound : rowShare ≤ base - height - total (fun a => a.half * size (a.tangent - a.slope)) axes) :
    rowShare + columnShare ≤ cost := by
  have := falls_le axes inside
  grind

theorem squared_tangent (axes : List Axis) (twice : ∀ a ∈ axes, a.tangent = 2 * a.offset) :
    total (fun a => a.offset * a.offset) axes + total (fun a => a.tangent * a.step) axes
        + total (fun a => a.step * a.step) axes
      = total (fun a => (a.offset + a.step) * (a.offset + a.step)) axes := by
  induction axes with
  | nil => simp only [total]; grind
  | cons a rest ih =>
    have := twice a (by simp)
    have := ih (fun b hb => twice b (by simp [hb]))
    simp only [total]
    grind

/-- With the sign of the offset as the tangent, the base is the cost of the centre. -/
theorem cityblock_tangent (axes : List Axis) (sign : ∀ a ∈ axes, a.tangent = 1 ∨ a.tangent = -1) :
    total (fun a => a.tangent * a.offset) axes + total (fun a => a.tangent * a.step) axes
      ≤ total (fun a => size (a.offset + a.step)) axes := by
  induction axes with
  | nil => simp only [total]; grind
  | cons a rest ih =>
    have := ih (fun b hb => sign b (by simp [hb]))
    have : a.tangent * a.offset + a.tangent * a.step ≤ size (a.offset + a.step) := by
      unfold size
      rcases sign a (by simp) with h | h <;> rw [h] <;> grind
    simp only [total]
    grind

theorem twice_product_le (axes : List Axis) (k : Rat) :
    2 * k * (total (fun a => a.tangent * a.offset) axes + total (fun a => a.tangent * a.step) axes)
      ≤ k * k * total (fun a => a.tangent * a.tangent) axes
        + total (fun a => (a.offset + a.step) * (a.offset + a.step)) axes := by
  induction axes with
  | nil => simp only [total]; grind
  | cons a rest ih =>
    have := square_nonneg (k * a.tangent - (a.offset + a.step))
    simp only [total]
    grind

/-- A root need not be a fraction, so the cost is any number that is at least the root. With the direction of the offset as the
tangent, the base is the cost of the centre. -/
theorem euclidean_tangent (axes : List Axis) (cost : Rat) (positive : 0 ≤ cost)
    (unit : total (fun a => a.tangent * a.tangent) axes ≤ 1)
    (root : total (fun a => (a.offset + a.step) * (a.offset + a.step)) axes ≤ cost * cost) :
    total (fun a => a.tangent * a.offset) axes + total (fun a => a.tangent * a.step) axes ≤ cost := by
  have twice := twice_product_le axes
  generalize total (fun a => a.tangent * a.offset) axes + total (fun a => a.tangent * a.step) axes = k at *
  have := twice k
  have := Rat.mul_nonneg (a := k * k) (b := 1 - total (fun a => a.tangent * a.tangent) axes) (square_nonneg k) (by grind)
  by_cases h : k ≤ cost
  · exact h
  · have := Rat.mul_pos (a := k - cost) (b := k + cost) (by grind) (by grind)
    grind

end Boxes
