/-!
# What the answers mean

Every theorem about an answer ends in the words of this file. Numbers are exact fractions. Nodes and
arcs count from 0. A flow `x` gives a number to each arc.
-/
namespace Flow

/-- `f 0 + f 1 + … + f (n - 1)`. -/
def sum (n : Nat) (f : Nat → Rat) : Rat :=
  match n with
  | 0 => 0
  | n + 1 => sum n f + f n

/-- For each unit that leaves the tail, `gain` units reach the head. No capacity is no limit. -/
structure Arc where
  (tail head : Nat)
  lower : Rat
  capacity : Option Rat
  (cost gain : Rat)

/-- A free node has no balance to keep. -/
structure Network where
  (nodes arcs : Nat)
  arc : Nat → Arc
  supply : Nat → Rat
  free : Nat → Bool

namespace Network
variable (G : Network)

/-! ## Minimum cost flow -/

/-- What leaves a node, less what reaches it. -/
def net (x : Nat → Rat) (v : Nat) : Rat :=
  sum G.arcs fun a =>
    (if (G.arc a).tail = v then x a else 0) -
    (if (G.arc a).head = v then (G.arc a).gain * x a else 0)

def cost (x : Nat → Rat) : Rat := sum G.arcs fun a => (G.arc a).cost * x a

def Bounded (x : Nat → Rat) : Prop :=
  ∀ a < G.arcs, (G.arc a).lower ≤ x a ∧ ∀ most, (G.arc a).capacity = some most → x a ≤ most

def Feasible (x : Nat → Rat) : Prop :=
  G.Bounded x ∧ ∀ v < G.nodes, G.free v = false → G.net x v = G.supply v

/-- No flow that is `allowed` costs less than `x`, which is. -/
def Cheapest (allowed : (Nat → Rat) → Prop) (x : Nat → Rat) : Prop :=
  allowed x ∧ ∀ x', allowed x' → G.cost x ≤ G.cost x'

/-- Flows that are `allowed` cost less than any number. -/
def Bottomless (allowed : (Nat → Rat) → Prop) : Prop :=
  ∀ floor, ∃ x, allowed x ∧ G.cost x < floor

/-- No flow that is `allowed` earns more than `x`, which is. Each cost is then a profit. -/
def Dearest (allowed : (Nat → Rat) → Prop) (x : Nat → Rat) : Prop :=
  allowed x ∧ ∀ x', allowed x' → G.cost x' ≤ G.cost x

/-- Flows that are `allowed` earn more than any number. -/
def Topless (allowed : (Nat → Rat) → Prop) : Prop :=
  ∀ ceiling, ∃ x, allowed x ∧ ceiling < G.cost x

def Optimal (x : Nat → Rat) : Prop := G.Cheapest G.Feasible x

def Infeasible : Prop := ∀ x, ¬ G.Feasible x

def Unbounded : Prop := G.Bottomless G.Feasible

/-! ## Supplies that need not be used up -/

/-- Every demand is met, and a supply is only a limit. -/
def MeetsDemands (x : Nat → Rat) : Prop :=
  G.Bounded x ∧ ∀ v < G.nodes, G.free v = false →
    if 0 < G.supply v then 0 ≤ G.net x v ∧ G.net x v ≤ G.supply v else G.net x v = G.supply v

/-- Supplies and demands are both only limits. -/
def Ships (x : Nat → Rat) : Prop :=
  G.Bounded x ∧ ∀ v < G.nodes,
    if 0 < G.supply v then 0 ≤ G.net x v ∧ G.net x v ≤ G.supply v
    else G.supply v ≤ G.net x v ∧ G.net x v ≤ 0

def shipped (x : Nat → Rat) : Rat := sum G.nodes fun v => if 0 < G.supply v then G.net x v else 0

def ShipsMost (x : Nat → Rat) : Prop := G.Ships x ∧ ∀ x', G.Ships x' → G.shipped x' ≤ G.shipped x

/-! ## Maximum flow and minimum cut. Only capacities count. -/

/-- Its value is `G.net x source`. -/
def IsFlow (source sink : Nat) (x : Nat → Rat) : Prop :=
  (∀ a < G.arcs, 0 ≤ x a ∧ ∀ most, (G.arc a).capacity = some most → x a ≤ most) ∧
  (∀ v < G.nodes, v ≠ source → v ≠ sink → G.net x v = 0) ∧ 0 ≤ G.net x source

def MaximumFlow (source sink : Nat) (x : Nat → Rat) : Prop :=
  G.IsFlow source sink x ∧ ∀ x', G.IsFlow source sink x' → G.net x' source ≤ G.net x source

def leaves (side : Nat → Bool) (a : Nat) : Bool := side (G.arc a).tail && !side (G.arc a).head

/-- The side has the source and not the sink, and no unlimited arc leaves it. -/
def Cut (source sink : Nat) (side : Nat → Bool) : Prop :=
  side source = true ∧ side sink = false ∧
  ∀ a < G.arcs, G.leaves side a = true → (G.arc a).capacity ≠ none

def capacityOf (side : Nat → Bool) : Rat :=
  sum G.arcs fun a => if G.leaves side a then (G.arc a).capacity.getD 0 else 0

def MinimumCut (source sink : Nat) (side : Nat → Bool) : Prop :=
  G.Cut source sink side ∧ ∀ other, G.Cut source sink other → G.capacityOf side ≤ G.capacityOf other

/-! ## Shortest paths. Only costs count, as lengths. -/

/-- `G.Walk along source v length`: arcs that are `along` lead from the source to `v`. -/
inductive Walk (along : Nat → Prop) (source : Nat) : Nat → Rat → Prop
  | stay : Walk along source source 0
  | step {a length} : a < G.arcs → along a → Walk along source (G.arc a).tail length →
      Walk along source (G.arc a).head (length + (G.arc a).cost)

/-- A node has a distance if any walk reaches it, and that is the length of the shortest. -/
def Distances (source : Nat) (distance : Nat → Option Rat) : Prop :=
  ∀ v < G.nodes,
    (∀ d, distance v = some d → G.Walk (fun _ => True) source v d) ∧
    ∀ length, G.Walk (fun _ => True) source v length → ∃ d, distance v = some d ∧ d ≤ length

/-- Each node's parent is the last arc of a shortest walk that takes only parents. -/
def ShortestPaths (source : Nat) (distance : Nat → Option Rat) (parent : Nat → Option Nat) : Prop :=
  G.Distances source distance ∧
  ∀ v < G.nodes, ∀ d, distance v = some d →
    G.Walk (fun a => parent (G.arc a).head = some a) source v d

/-- The same as `Distances`, for walks from any of the `sources`. -/
def NearestDistances (sources : List Nat) (distance : Nat → Option Rat) : Prop :=
  ∀ v < G.nodes,
    (∀ d, distance v = some d → ∃ source ∈ sources, G.Walk (fun _ => True) source v d) ∧
    ∀ source ∈ sources, ∀ length, G.Walk (fun _ => True) source v length →
      ∃ d, distance v = some d ∧ d ≤ length

/-! ## Assignment. Only costs count. Each arc leads from the left side to the right. -/

/-- How many of the chosen arcs touch a node. An arc is chosen if its `x` is 1. -/
def degree (x : Nat → Rat) (v : Nat) : Rat :=
  sum G.arcs fun a => if (G.arc a).tail = v ∨ (G.arc a).head = v then x a else 0

/-- No node has more `partners` than it may. In a plain matching that is 1 for each. -/
def Matching (partners x : Nat → Rat) : Prop :=
  (∀ a < G.arcs, x a = 0 ∨ x a = 1) ∧ ∀ v < G.nodes, G.degree x v ≤ partners v

def sizeOf (left : Nat → Bool) (partners : Nat → Rat) (side : Bool) : Rat :=
  sum G.nodes fun v => if left v = side then partners v else 0

/-- A matching that fills each node whose side is not the larger. -/
def Assignment (left : Nat → Bool) (partners x : Nat → Rat) : Prop :=
  G.Matching partners x ∧
  ∀ v < G.nodes, G.sizeOf left partners (left v) ≤ G.sizeOf left partners (!left v) →
    G.degree x v = partners v

def LargestMatching (partners x : Nat → Rat) : Prop :=
  G.Matching partners x ∧ ∀ x', G.Matching partners x' → sum G.arcs x' ≤ sum G.arcs x

/-- The same network, with `limit` taken off each cost. -/
def less (limit : Rat) : Network :=
  { G with arc := fun a => { G.arc a with cost := (G.arc a).cost - limit } }

/-- The cheapest of those that are `allowed`, or the dearest if `greatest`. -/
def Best (greatest : Bool) (allowed : (Nat → Rat) → Prop) (x : Nat → Rat) : Prop :=
  allowed x ∧ ∀ x', allowed x' → if greatest then G.cost x' ≤ G.cost x else G.cost x ≤ G.cost x'

end Network

/-! ## Transport -/

/-- Masses on the rows and on the columns, and a cost for each pair. -/
structure Transport where
  (rows columns : Nat)
  (supply demand : Nat → Rat)
  price : Nat → Nat → Rat

namespace Transport
variable (T : Transport)

def Plan (p : Nat → Nat → Rat) : Prop :=
  (∀ i < T.rows, ∀ j < T.columns, 0 ≤ p i j) ∧
  (∀ i < T.rows, sum T.columns (p i ·) = T.supply i) ∧
  (∀ j < T.columns, sum T.rows (p · j) = T.demand j)

def cost (p : Nat → Nat → Rat) : Rat :=
  sum T.rows fun i => sum T.columns fun j => T.price i j * p i j

def OptimalPlan (p : Nat → Nat → Rat) : Prop := T.Plan p ∧ ∀ p', T.Plan p' → T.cost p ≤ T.cost p'

end Transport
end Flow
