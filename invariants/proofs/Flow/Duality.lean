import Flow.Certificate
import Flow.Sums
/-! # Weak duality, for a network whose nodes have ranges -/
namespace Flow
variable {G : Network} {x x' y : Nat → Rat}

def Network.Closed (G : Network) : Prop :=
  ∀ a < G.arcs, (G.arc a).tail < G.nodes ∧ (G.arc a).head < G.nodes

/-- The one identity that everything rests on. -/
theorem weighted_nets (closed : G.Closed) (x y : Nat → Rat) :
    sum G.nodes (fun v => y v * G.net x v) = sum G.arcs fun a => (G.arc a).weight y * x a := by
  simp only [Network.net, ← sum_mul]
  rw [sum_swap]
  refine sum_congr fun a ha => ?_
  have split : ∀ c p q : Rat, c * (p - q) = c * p - c * q := by grind
  simp only [split, sum_sub]
  rw [sum_single (closed a ha).1 (by grind), sum_single (closed a ha).2 (by grind)]
  grind [Arc.weight]

theorem cost_by_potentials (closed : G.Closed) (x y : Nat → Rat) :
    G.cost x =
      sum G.arcs (fun a => (G.arc a).reducedCost y * x a) - sum G.nodes fun v => y v * G.net x v := by
  rw [weighted_nets closed, ← sum_sub]
  exact sum_congr fun a _ => by grind [Arc.weight, Arc.reducedCost]

theorem Arc.Slack.least {arc : Arc} {x x' : Rat} (slack : arc.Slack y x) (has : arc.Has x') :
    arc.reducedCost y * x ≤ arc.reducedCost y * x' := by
  by_cases positive : 0 < arc.reducedCost y
  · exact mul_mono (by grind) (by grind [Arc.Slack, Arc.Has])
  by_cases negative : arc.reducedCost y < 0
  · exact mul_anti (by grind) (has.2 _ (slack.2 negative))
  · rw [show arc.reducedCost y = 0 by grind]
    grind

theorem Range.Slack.greatest {range : Range} {level y net net' : Rat}
    (slack : range.Slack level y net) (has : range.Has net') :
    (y - level) * net' ≤ (y - level) * net := by
  by_cases above : level < y
  · exact mul_mono (by grind) (has.2 _ (slack.1 above))
  by_cases below : y < level
  · exact mul_anti (by grind) (has.1 _ (slack.2 below))
  · rw [show y - level = 0 by grind]
    grind

/-- If each node pays its level for what it sends, a flow that is slack is the cheapest. -/
theorem cheapest_at_levels (closed : G.Closed) {range : Nat → Range} {level : Nat → Rat}
    (arcs : ∀ a < G.arcs, (G.arc a).Slack y (x a))
    (nodes : ∀ v < G.nodes, (range v).Slack (level v) (y v) (G.net x v))
    (bounded : G.Bounded x') (inRange : ∀ v < G.nodes, (range v).Has (G.net x' v)) :
    G.cost x + sum G.nodes (fun v => level v * G.net x v) ≤
      G.cost x' + sum G.nodes fun v => level v * G.net x' v := by
  have onArcs := sum_le fun a ha => (arcs a ha).least (bounded a ha)
  have onNodes := sum_le fun v hv => (nodes v hv).greatest (inRange v hv)
  have split : ∀ p q c : Rat, (p - q) * c = p * c - q * c := by grind
  simp only [split, sum_sub] at onNodes
  rw [cost_by_potentials closed x y, cost_by_potentials closed x' y]
  grind

/-- Farkas: the nodes want no more than the arcs can carry. -/
theorem wanted_le_carried (closed : G.Closed) {range : Nat → Range}
    (nodes : ∀ v < G.nodes, (0 < y v → (range v).least ≠ none) ∧ (y v < 0 → (range v).most ≠ none))
    (arcs : ∀ a < G.arcs, 0 < (G.arc a).weight y → (G.arc a).capacity ≠ none)
    (bounded : G.Bounded x) (inRange : ∀ v < G.nodes, (range v).Has (G.net x v)) :
    sum G.nodes (fun v => (range v).wanted (y v)) ≤ sum G.arcs fun a => (G.arc a).carried y := by
  refine Rat.le_trans (b := sum G.nodes fun v => y v * G.net x v) (sum_le fun v hv => ?_) ?_
  · unfold Range.wanted
    split
    next positive =>
      obtain ⟨least, h⟩ := Option.ne_none_iff_exists'.mp ((nodes v hv).1 positive)
      exact mul_mono (by grind) (by simpa [h] using (inRange v hv).1 _ h)
    by_cases zero : y v = 0
    · simp [zero]
    obtain ⟨most, h⟩ := Option.ne_none_iff_exists'.mp ((nodes v hv).2 (by grind))
    exact mul_anti (by grind) (by simpa [h] using (inRange v hv).2 _ h)
  rw [weighted_nets closed]
  refine sum_le fun a ha => ?_
  unfold Arc.carried
  split
  next positive =>
    obtain ⟨most, h⟩ := Option.ne_none_iff_exists'.mp (arcs a ha positive)
    exact mul_mono (by grind) (by simpa [h] using (bounded a ha).2 _ h)
  · exact mul_anti (by grind) (bounded a ha).1

theorem net_along (x ray : Nat → Rat) (t : Rat) (v : Nat) :
    G.net (fun a => x a + t * ray a) v = G.net x v + t * G.net ray v := by
  simp only [Network.net, ← sum_mul, ← sum_add]
  exact sum_congr fun a _ => by grind

theorem cost_along (x ray : Nat → Rat) (t : Rat) :
    G.cost (fun a => x a + t * ray a) = G.cost x + t * G.cost ray := by
  simp only [Network.cost, ← sum_mul, ← sum_add]
  exact sum_congr fun a _ => by grind

theorem Arc.Endless.along {arc : Arc} {x ray t : Rat} (endless : arc.Endless ray) (has : arc.Has x)
    (ht : 0 ≤ t) : arc.Has (x + t * ray) := by
  rcases endless with rfl | ⟨positive, unlimited⟩
  · simpa [Rat.add_zero] using has
  · have := Rat.mul_nonneg ht (Rat.le_of_lt positive)
    grind [Arc.Has]

/-! ## With no gains -/

def Network.Plain (G : Network) : Prop := G.Closed ∧ ∀ a < G.arcs, (G.arc a).gain = 1

/-- What a side sends is what leaves it, less what enters. -/
theorem side_nets (plain : G.Plain) (x : Nat → Rat) (side : Nat → Bool) :
    sum G.nodes (fun v => if side v then G.net x v else 0) =
      sum G.arcs fun a =>
        (if side (G.arc a).tail then x a else 0) - if side (G.arc a).head then x a else 0 := by
  refine Eq.trans (sum_congr fun v _ => ?_)
    ((weighted_nets plain.1 x fun v => if side v then 1 else 0).trans (sum_congr fun a ha => ?_))
  · split <;> grind
  · simp only [Arc.weight, plain.2 a ha]
    split <;> split <;> grind

theorem all_nets (plain : G.Plain) (x : Nat → Rat) : sum G.nodes (G.net x) = 0 :=
  (side_nets plain x fun _ => true).trans (sum_zero fun _ _ => by grind)

/-- No flow sends more out of a side than one that is tight. -/
theorem tight_sends_most (plain : G.Plain) {side : Nat → Bool}
    (tight : ∀ a < G.arcs, (G.arc a).Tight side (x a)) (bounded : G.Bounded x') :
    sum G.nodes (fun v => if side v then G.net x' v else 0) ≤
      sum G.nodes fun v => if side v then G.net x v else 0 := by
  rw [side_nets plain, side_nets plain]
  refine sum_le fun a ha => ?_
  have := tight a ha
  have := bounded a ha
  grind [Arc.Tight]

end Flow
