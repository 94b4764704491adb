import Paper.Sum

/-! # Bases and pivots

The network simplex method of section 1, as `invariants/src/audit/basis.rs` and `invariants/src/audit/pivot.rs`
check it.
-/

namespace Paper

/-- Nodes are the numbers below `nodes`, and arcs the numbers below `arcs`. -/
structure Network where
  nodes : Nat
  arcs : Nat
  root : Nat
  tail : Nat → Nat
  head : Nat → Nat
  cost : Nat → Rat
  lower : Nat → Rat
  /-- `none` is no limit. -/
  capacity : Nat → Option Rat
  supply : Nat → Rat
  ends : ∀ a < arcs, tail a < nodes ∧ head a < nodes

/-- Which of the sets T, L and U an arc is in. -/
inductive State
  | tree
  | lower
  | upper
  deriving DecidableEq

/-- The flow out of a node, less the flow into it. -/
def Network.outflow (N : Network) (flow : Nat → Rat) (v : Nat) : Rat :=
  sum ((List.range N.arcs).filter (N.tail · == v)) flow -
    sum ((List.range N.arcs).filter (N.head · == v)) flow

/-- A feasible basis (T, L, U), with its flow and its potentials. -/
structure Basis (N : Network) where
  state : Nat → State
  flow : Nat → Rat
  potential : Nat → Rat
  /-- Per node but the root: the first arc of its tree path to the root. -/
  parentArc : Nat → Nat
  depth : Nat → Nat
  /-- T spans: each node but the root has a tree arc to a node of less depth. -/
  spans : ∀ v < N.nodes, v ≠ N.root → parentArc v < N.arcs ∧ state (parentArc v) = .tree ∧
    (N.tail (parentArc v) = v ∧ depth (N.head (parentArc v)) < depth v ∨
      N.head (parentArc v) = v ∧ depth (N.tail (parentArc v)) < depth v)
  /-- T has no other arcs, and so no cycle. -/
  acyclic : ∀ a < N.arcs, state a = .tree → ∃ v < N.nodes, v ≠ N.root ∧ parentArc v = a
  at_lower : ∀ a < N.arcs, state a = .lower → flow a = N.lower a
  at_upper : ∀ a < N.arcs, state a = .upper → N.capacity a = some (flow a)
  within : ∀ a < N.arcs, N.lower a ≤ flow a ∧ ∀ limit ∈ N.capacity a, flow a ≤ limit
  balanced : ∀ v < N.nodes, N.outflow flow v = N.supply v
  /-- A potential is the cost of the tree path from the root. -/
  root_zero : potential N.root = 0
  tight : ∀ a < N.arcs, state a = .tree →
    N.cost a + potential (N.tail a) - potential (N.head a) = 0

namespace Basis

variable {N : Network} (B : Basis N)

def cost : Rat := sum (List.range N.arcs) fun a => N.cost a * B.flow a

def reducedCost (a : Nat) : Rat := N.cost a + B.potential (N.tail a) - B.potential (N.head a)

/-- An arc may enter if it is outside T, and its bounds do not fix it. -/
def MayEnter (a : Nat) : Prop := a < N.arcs ∧ B.state a ≠ .tree ∧ N.capacity a ≠ some (N.lower a)

/-- The cost per unit of the cycle that an arc closes, in the direction in which it has room. -/
def score (a : Nat) : Rat := if B.state a = .upper then -B.reducedCost a else B.reducedCost a

/-- Every tree arc has room toward the root. -/
def StronglyFeasible : Prop :=
  ∀ v < N.nodes, v ≠ N.root →
    if N.tail (B.parentArc v) = v then N.capacity (B.parentArc v) ≠ some (B.flow (B.parentArc v))
    else B.flow (B.parentArc v) ≠ N.lower (B.parentArc v)

/-- The two bases have the same sets T, L and U. -/
def Same (B' : Basis N) : Prop := ∀ a < N.arcs, B.state a = B'.state a

end Basis

/-- A pivot by any rule. It may be degenerate. The leaving arc is the entering arc itself if that
only moves to its other bound. -/
structure Pivot {N : Network} (before after : Basis N) (entering leaving : Nat) : Prop where
  may_enter : before.MayEnter entering
  improves : before.score entering < 0
  enters : after.state entering ≠ before.state entering
  leaves : after.state leaving ≠ .tree
  exchanges : entering ≠ leaving → after.state entering = .tree ∧ before.state leaving = .tree
  others : ∀ a < N.arcs, a ≠ entering → a ≠ leaving → after.state a = before.state a

namespace Basis

variable {N : Network}

/-- Induction down the tree, from the root. -/
theorem descend (B : Basis N) {holds : Nat → Prop} (root : holds N.root)
    (step : ∀ v < N.nodes, v ≠ N.root → ∀ parent < N.nodes,
      N.tail (B.parentArc v) = v ∧ N.head (B.parentArc v) = parent ∨
        N.head (B.parentArc v) = v ∧ N.tail (B.parentArc v) = parent →
      holds parent → holds v)
    (v : Nat) (hv : v < N.nodes) : holds v := by
  by_cases is_root : v = N.root
  · exact is_root ▸ root
  obtain ⟨arc, _, ⟨end_at, _⟩ | ⟨end_at, _⟩⟩ := B.spans v hv is_root
  · have inside := (N.ends _ arc).2
    exact step v hv is_root _ inside (.inl ⟨end_at, rfl⟩) (descend B root step _ inside)
  · have inside := (N.ends _ arc).1
    exact step v hv is_root _ inside (.inr ⟨end_at, rfl⟩) (descend B root step _ inside)
termination_by B.depth v

/-- Under any potentials, the cost is the reduced cost of the flow less a constant. -/
theorem cost_eq (B : Basis N) (p : Nat → Rat) :
    B.cost = sum (List.range N.arcs) (fun a => (N.cost a + p (N.tail a) - p (N.head a)) * B.flow a)
      - sum (List.range N.nodes) (fun v => p v * N.supply v) := by
  have tails := sum_groups (l := List.range N.arcs)
    (fun a mem => (N.ends a (List.mem_range.1 mem)).1) fun v a => p v * B.flow a
  have heads := sum_groups (l := List.range N.arcs)
    (fun a mem => (N.ends a (List.mem_range.1 mem)).2) fun v a => p v * B.flow a
  have supplies : sum (List.range N.nodes) (fun v => p v * N.supply v) =
      sum (List.range N.arcs) fun a => p (N.tail a) * B.flow a - p (N.head a) * B.flow a := by
    rw [sum_sub, ← tails, ← heads, ← sum_sub]
    refine sum_congr fun v mem => ?_
    rw [← B.balanced v (List.mem_range.1 mem), sum_mul, sum_mul, Network.outflow]
    grind
  rw [supplies, ← sum_sub]
  exact sum_congr (by grind)

/-- From one basis to another, each arc's change of flow costs its reduced cost. -/
theorem cost_change (B B' : Basis N) :
    B'.cost - B.cost =
      sum (List.range N.arcs) fun a => B.reducedCost a * (B'.flow a - B.flow a) := by
  rw [B.cost_eq B.potential, B'.cost_eq B.potential,
    show ∀ x y z : Rat, x - z - (y - z) = x - y by grind, ← sum_sub]
  exact sum_congr (by grind [reducedCost])

/-- An arc that was in T, or stays at its bound, adds nothing to the change of cost. -/
theorem no_change (B B' : Basis N) {a : Nat} (ha : a < N.arcs)
    (quiet : B.state a = .tree ∨ B'.state a = B.state a) :
    B.reducedCost a * (B'.flow a - B.flow a) = 0 := by
  have either : B.reducedCost a = 0 ∨ B'.flow a = B.flow a := by
    have := And.intro (B.at_lower a ha) (B'.at_lower a ha)
    have := And.intro (B.at_upper a ha) (B'.at_upper a ha)
    have := B.tight a ha
    cases state : B.state a <;> grind [reducedCost]
  rcases either with eq | eq <;> rw [eq] <;> grind

/-- The sets T, L and U determine the cost. -/
theorem Same.cost_eq {B B' : Basis N} (same : B.Same B') : B'.cost = B.cost := by
  have change := cost_change B B'
  rw [sum_congr fun a mem => no_change B B' (List.mem_range.1 mem)
    (.inr (same a (List.mem_range.1 mem)).symm), sum_zero] at change
  grind

/-- The tree determines the potentials. -/
theorem Same.potential_eq {B B' : Basis N} (same : B.Same B') :
    ∀ v < N.nodes, B'.potential v = B.potential v := by
  refine B.descend (B'.root_zero.trans B.root_zero.symm) fun v hv not_root parent _ ends ih => ?_
  obtain ⟨arc, in_tree, _⟩ := B.spans v hv not_root
  have := B.tight _ arc in_tree
  have := B'.tight _ arc (same _ arc ▸ in_tree)
  grind

end Basis

/-- A pivot changes the cost by the entering arc's reduced cost times its change of flow. -/
theorem Pivot.cost_change {N : Network} {B B' : Basis N} {entering leaving : Nat}
    (pivot : Pivot B B' entering leaving) :
    B'.cost - B.cost = B.reducedCost entering * (B'.flow entering - B.flow entering) := by
  rw [Basis.cost_change]
  refine sum_single pivot.may_enter.1 fun a ha other => Basis.no_change B B' ha ?_
  by_cases leaves : a = leaving
  · exact .inl (leaves ▸ (pivot.exchanges (by omega)).2)
  · exact .inr (pivot.others a ha other leaves)

end Paper
