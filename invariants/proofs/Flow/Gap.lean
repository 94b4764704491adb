import Flow.Duality
/-!
# The duality bound that floats with gains rest on

A flow in floats is only nearly slack. The *gap* adds up what each arc and each node misses by, and
no other flow is cheaper by more than that.
-/
namespace Flow
variable {G : Network} {x x' y : Nat → Rat}

def Arc.gap (arc : Arc) (y : Nat → Rat) (x : Rat) : Rat :=
  arc.reducedCost y * (x - if arc.reducedCost y < 0 then arc.capacity.getD 0 else arc.lower)

def Range.gap (range : Range) (y net : Rat) : Rat :=
  y * ((if y < 0 then range.least else range.most).getD 0 - net)

/-- It asks nothing of `x`, so rounding errors in its balances do no harm. The ranges are any that
the other flow keeps. -/
theorem duality_bound (closed : G.Closed) {range : Nat → Range}
    (arcs : ∀ a < G.arcs, (G.arc a).capacity = none → 0 ≤ (G.arc a).reducedCost y)
    (nodes : ∀ v < G.nodes, (y v < 0 → (range v).least ≠ none) ∧ (0 < y v → (range v).most ≠ none))
    (bounded : G.Bounded x') (inRange : ∀ v < G.nodes, (range v).Has (G.net x' v)) :
    G.cost x - G.cost x' ≤
      sum G.arcs (fun a => (G.arc a).gap y (x a)) +
      sum G.nodes fun v => (range v).gap (y v) (G.net x v) := by
  have onArcs : ∀ a < G.arcs,
      (G.arc a).reducedCost y * (x a - x' a) ≤ (G.arc a).gap y (x a) := fun a ha => by
    have := arcs a ha
    have := bounded a ha
    unfold Arc.gap
    split
    · exact mul_anti (by grind) (by cases h : (G.arc a).capacity <;> grind)
    · exact mul_mono (by grind) (by grind)
  have onNodes : ∀ v < G.nodes,
      y v * (G.net x' v - G.net x v) ≤ (range v).gap (y v) (G.net x v) := fun v hv => by
    have := nodes v hv
    have ⟨_, _⟩ := inRange v hv
    unfold Range.gap
    split
    · exact mul_anti (by grind) (by cases h : (range v).least <;> grind)
    by_cases zero : y v = 0
    · simp [zero]
    · exact mul_mono (by grind) (by cases h : (range v).most <;> grind)
  have onArcs := sum_le onArcs
  have onNodes := sum_le onNodes
  have split : ∀ c p q : Rat, c * (p - q) = c * p - c * q := by grind
  simp only [split, sum_sub] at onArcs onNodes
  rw [cost_by_potentials closed x y, cost_by_potentials closed x' y]
  grind

end Flow
