import Flow.Questions
/-!
# Right certificates

Each question is posed as a flow problem in which a node's net outflow has a range. This file says
what a certificate for that must be like. `Flow.Meaning` proves that such a certificate makes the
claim true, and a checker is proved by showing that it accepts just these.
-/
namespace Flow

/-- The net outflows that a node may have. `none` is no limit. -/
structure Range where
  (least most : Option Rat)

def Range.Has (range : Range) (net : Rat) : Prop :=
  (∀ least, range.least = some least → least ≤ net) ∧ ∀ most, range.most = some most → net ≤ most

def Arc.Has (arc : Arc) (x : Rat) : Prop := arc.lower ≤ x ∧ ∀ most, arc.capacity = some most → x ≤ most

def Arc.reducedCost (arc : Arc) (y : Nat → Rat) : Rat :=
  arc.cost + y arc.tail - arc.gain * y arc.head

/-- Complementary slackness. -/
def Arc.Slack (arc : Arc) (y : Nat → Rat) (x : Rat) : Prop :=
  (0 < arc.reducedCost y → x = arc.lower) ∧ (arc.reducedCost y < 0 → arc.capacity = some x)

def Range.Slack (range : Range) (level y net : Rat) : Prop :=
  (level < y → range.most = some net) ∧ (y < level → range.least = some net)

/-- No more can leave the side by this arc, and no less can enter. -/
def Arc.Tight (arc : Arc) (side : Nat → Bool) (x : Rat) : Prop :=
  (side arc.tail = true → side arc.head = false → arc.capacity = some x) ∧
  (side arc.tail = false → side arc.head = true → x = arc.lower)

def Arc.weight (arc : Arc) (y : Nat → Rat) : Rat := y arc.tail - arc.gain * y arc.head

/-- The most that its weight times its flow can be. -/
def Arc.carried (arc : Arc) (y : Nat → Rat) : Rat :=
  arc.weight y * if 0 < arc.weight y then arc.capacity.getD 0 else arc.lower

/-- The least that `y` times a net in the range can be. -/
def Range.wanted (range : Range) (y : Rat) : Rat :=
  y * (if 0 < y then range.least else range.most).getD 0

/-! ## How a question is posed -/

namespace Question

def isMatching : Question → Bool
  | .assignment .. | .mostMatched .. | .limited .. => true
  | _ => false

def Suits (nodes : Nat) : Question → Prop
  | .maxFlow source sink => source < nodes ∧ sink < nodes ∧ source ≠ sink
  | .shortestPaths source reached => source < nodes ∧ reached source = true
  | _ => True

def Allows (arc : Arc) : Question → Prop
  | .balanced | .atMost | .balancedProfit | .atMostProfit => 0 < arc.gain
  | .mostShipped | .mostShippedProfit | .maxFlow .. => arc.gain = 1
  | .shortestPaths _ reached => arc.gain = 1 ∧ (reached arc.tail = true → reached arc.head = true)
  | .assignment left .. | .mostMatched left .. | .limited left .. =>
    arc.gain = 1 ∧ left arc.tail = true ∧ left arc.head = false

/-- A pair is chosen at most once. That needs a capacity only if both ends may have several partners. -/
def asPair (arc : Arc) (partners : Nat → Rat) (cost : Rat) : Arc :=
  let capacity := if 1 < partners arc.tail ∧ 1 < partners arc.head then some 1 else none
  { arc with lower := 0, capacity, cost }

def pose (arc : Arc) : Question → Arc
  | .balanced | .atMost | .mostShipped => arc
  | .balancedProfit | .atMostProfit | .mostShippedProfit => { arc with cost := -arc.cost }
  | .maxFlow .. => { arc with lower := 0, cost := 0 }
  | .shortestPaths _ reached =>
    { arc with lower := 0, capacity := if reached arc.tail then none else some 0 }
  | .assignment _ partners greatest | .mostMatched _ partners greatest =>
    asPair arc partners (if greatest then -arc.cost else arc.cost)
  | .limited _ partners greatest limit =>
    asPair arc partners (if greatest then limit - arc.cost else arc.cost - limit)

/-- The units that a node sends, where the question and not the network says so. -/
def units (v : Nat) : Question → Rat
  | .shortestPaths source reached => if reached v = true ∧ v ≠ source then -1 else 0
  | .assignment left partners _ | .mostMatched left partners _ | .limited left partners _ _ =>
    if left v then partners v else -partners v
  | _ => 0

end Question

variable (G : Network) (q : Question)

def posed : Network := { G with arc := fun a => q.pose (G.arc a) }

def ArcSuits (a : Nat) : Prop :=
  (G.arc a).tail < G.nodes ∧ (G.arc a).head < G.nodes ∧ q.Allows (G.arc a)

structure WellPosed : Prop where
  nodes : q.Suits G.nodes
  arcs : ∀ a < G.arcs, ArcSuits G q a

def surplus : Rat := sum G.nodes (q.units ·)

/-- From nothing up to a supply, or a demand. -/
def upTo (stock : Rat) : Range := if 0 < stock then ⟨some 0, some stock⟩ else ⟨some stock, some 0⟩

def exactly (net : Rat) : Range := ⟨some net, some net⟩

def range (v : Nat) : Range :=
  match q with
  | .balanced | .balancedProfit => if G.free v then ⟨none, none⟩ else exactly (G.supply v)
  | .atMost | .atMostProfit =>
    if G.free v then ⟨none, none⟩
    else if 0 < G.supply v then upTo (G.supply v) else exactly (G.supply v)
  | .mostShipped | .mostShippedProfit => upTo (G.supply v)
  | .maxFlow source sink =>
    if v = source then ⟨some 0, none⟩ else if v = sink then ⟨none, some 0⟩ else exactly 0
  | .shortestPaths source _ => exactly (if v = source then -surplus G q else q.units v)
  | .assignment left partners _ =>
    if left v then ⟨if surplus G q ≤ 0 then some (partners v) else none, some (partners v)⟩
    else ⟨some (-partners v), if 0 ≤ surplus G q then some (-partners v) else none⟩
  | .mostMatched left partners _ | .limited left partners _ _ =>
    if left v then ⟨some 0, some (partners v)⟩ else ⟨some (-partners v), some 0⟩

/-- Where the amount comes before the cost, the amount is what these nodes send. -/
def isSource (v : Nat) : Bool :=
  match q with
  | .mostShipped | .mostShippedProfit => 0 < G.supply v
  | .mostMatched left .. => left v
  | .maxFlow source _ => v = source
  | _ => false

def ArcAdmits (a : Nat) (x : Rat) : Prop :=
  (q.pose (G.arc a)).Has x ∧ (q.isMatching = true → x = 0 ∨ x = 1)

/-- The flow is one of those that the question is about. -/
structure Admits (x : Nat → Rat) : Prop where
  wellPosed : WellPosed G q
  arcs : ∀ a < G.arcs, ArcAdmits G q a (x a)
  nodes : ∀ v < G.nodes, (range G q v).Has (G.net x v)

/-! ## The three outcomes -/

/-- What the potentials of the sources, and of the other nodes, are measured from. -/
def levels (y : Nat → Rat) (level : Rat) : Rat × Rat :=
  match q with
  | .maxFlow source sink => (y source, y sink)
  | .mostShipped | .mostShippedProfit | .mostMatched .. => (level, 0)
  | _ => (0, 0)

def NodeSlack (levels : Rat × Rat) (x y : Nat → Rat) (v : Nat) : Prop :=
  (range G q v).Slack (if isSource G q v then levels.1 else levels.2) (y v) (G.net x v)

/-- A source outside the side sends all that it may, and another node inside takes all. -/
def NodeTight (side : Nat → Bool) (x : Nat → Rat) (v : Nat) : Prop :=
  (isSource G q v = true → side v = false → (range G q v).most = some (G.net x v)) ∧
  (isSource G q v = false → side v = true → (range G q v).least = some (G.net x v))

def ArcsTight (side : Nat → Bool) (x : Nat → Rat) : Prop :=
  ∀ a < G.arcs, (q.pose (G.arc a)).Tight side (x a)

/-- What shows that the amount is the greatest, if that is asked. -/
def ProvesMost (x y : Nat → Rat) (side : Nat → Bool) : Prop :=
  match q with
  | .maxFlow source sink => y source < y sink
  | .mostShipped | .mostShippedProfit | .mostMatched .. =>
    ArcsTight G q side x ∧ ∀ v < G.nodes, NodeTight G q side x v
  | _ => True

def objectiveOf (x : Nat → Rat) : Rat :=
  match q with
  | .maxFlow source _ => G.net x source
  | _ => G.cost x

/-- The `side` and the `level` count only where the most is to be shipped or matched. -/
structure ProvesOptimal (x y : Nat → Rat) (side : Nat → Bool) (level objective : Rat) : Prop where
  admits : Admits G q x
  arcs : ∀ a < G.arcs, (q.pose (G.arc a)).Slack y (x a)
  nodes : ∀ v < G.nodes, NodeSlack G q (levels q y level) x y v
  most : ProvesMost G q x y side
  objective : objective = objectiveOf G q x

def shortfall (y : Nat → Rat) : Rat :=
  (sum G.nodes fun v => (range G q v).wanted (y v)) -
  sum G.arcs fun a => (q.pose (G.arc a)).carried y

structure ProvesInfeasible (y : Nat → Rat) : Prop where
  wellPosed : WellPosed G q
  nodes : ∀ v < G.nodes,
    (0 < y v → (range G q v).least ≠ none) ∧ (y v < 0 → (range G q v).most ≠ none)
  arcs : ∀ a < G.arcs, 0 < (q.pose (G.arc a)).weight y → (q.pose (G.arc a)).capacity ≠ none
  short : 0 < shortfall G q y
  notPaths : ∀ source reached, q ≠ .shortestPaths source reached

def Arc.Endless (arc : Arc) (ray : Rat) : Prop := ray = 0 ∨ (0 < ray ∧ arc.capacity = none)

/-- What a ray may do to a node's net outflow. -/
def RayKeeps (net : Rat) (v : Nat) : Prop :=
  match q with
  | .maxFlow source sink => if v = source then 0 < net else v = sink ∨ net = 0
  | .balanced | .atMost | .balancedProfit | .atMostProfit => G.free v = true ∨ net = 0
  | _ => net = 0

structure ProvesUnbounded (x ray : Nat → Rat) : Prop where
  admits : Admits G q x
  arcs : ∀ a < G.arcs, (q.pose (G.arc a)).Endless (ray a)
  nodes : ∀ v < G.nodes, RayKeeps G q (G.net ray v) v
  saves : (∀ source sink, q ≠ .maxFlow source sink) → (posed G q).cost ray < 0

/-! ## Cuts and paths -/

/-- Beside a flow that is admitted. -/
structure ProvesCut (source sink : Nat) (x : Nat → Rat) (side : Nat → Bool) : Prop where
  separates : side source = true ∧ side sink = false
  tight : ArcsTight G (.maxFlow source sink) side x

def NoShortcut (distance : Nat → Option Rat) (arc : Arc) : Prop :=
  ∀ before, distance arc.tail = some before → ∃ d, distance arc.head = some d ∧ d ≤ before + arc.cost

/-- The ranks rise along the parents, so those have no cycle. -/
def HasParent (distance : Nat → Option Rat) (parent : Nat → Option Nat) (rank : Nat → Nat)
    (v : Nat) : Prop :=
  match parent v with
  | none => distance v = none
  | some a => a < G.arcs ∧ (G.arc a).head = v ∧ rank (G.arc a).tail < rank v ∧
    ∃ before, distance (G.arc a).tail = some before ∧ distance v = some (before + (G.arc a).cost)

structure ProvesPaths (source : Nat) (distance : Nat → Option Rat) (parent : Nat → Option Nat)
    (rank : Nat → Nat) : Prop where
  start : source < G.nodes ∧ distance source = some 0 ∧ parent source = none
  arcs : ∀ a < G.arcs, ArcSuits G .balanced a ∧ NoShortcut distance (G.arc a)
  nodes : ∀ v < G.nodes, v ≠ source → HasParent G distance parent rank v

end Flow
