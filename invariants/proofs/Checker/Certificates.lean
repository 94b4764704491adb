import Checker.Check
import Checker.Hints
/-! # The checks of the three outcomes, one for each condition of `Flow.Certificate` -/
namespace Checker
open Flow

instance {α : Type} (option : Option α) (p : α → Prop) [DecidablePred p] :
    Decidable (∀ value, option = some value → p value) :=
  inferInstanceAs (Decidable (∀ value ∈ option, p value))

instance {α : Type} (option : Option α) (p : α → Prop) [DecidablePred p] :
    Decidable (∃ value, option = some value ∧ p value) :=
  inferInstanceAs (Decidable (∃ value ∈ option, p value))

instance (q : Question) (nodes : Nat) : Decidable (q.Suits nodes) := by
  unfold Question.Suits; split <;> infer_instance

instance (q : Question) (arc : Arc) : Decidable (q.Allows arc) := by
  unfold Question.Allows; split <;> infer_instance

instance (G : Network) (q : Question) (net : Rat) (v : Nat) : Decidable (RayKeeps G q net v) := by
  unfold RayKeeps; split <;> infer_instance

variable (G : Network) (q : Question)

/-! ## Flows -/

def checkArcSuits (a : Nat) : Check (ArcSuits G q a) :=
  let arc := G.arc a
  require (arc.tail < G.nodes ∧ arc.head < G.nodes ∧ q.Allows arc) (.arc a)
    "this kind of problem can have no such arc"

def checkWellPosed : Check (WellPosed G q) := do
  let ⟨nodes⟩ ← require (q.Suits G.nodes) .whole "the question is not about these nodes"
  let ⟨arcs⟩ ← every G.arcs fun a _ => checkArcSuits G q a
  return ⟨nodes, arcs⟩

def checkBounds (a : Nat) (x : Rat) : Check (ArcAdmits G q a x) := do
  let arc := q.pose (G.arc a)
  let ⟨lower⟩ ← require (arc.lower ≤ x) (.arc a)
    s!"its flow {brief x} is below its lower bound {brief arc.lower}"
  let ⟨upper⟩ ← require (∀ most, arc.capacity = some most → x ≤ most) (.arc a)
    s!"its flow {brief x} is above its capacity {brief (arc.capacity.getD 0)}"
  let ⟨whole⟩ ← require (q.isMatching = true → x = 0 ∨ x = 1) (.arc a)
    s!"its flow {brief x} is neither 0 nor 1"
  return ⟨⟨lower, upper⟩, whole⟩

def checkRange (v : Nat) (range : Range) (net : Rat) : Check (range.Has net) := do
  let ⟨least⟩ ← require (∀ least, range.least = some least → least ≤ net) (.node v)
    s!"its net outflow {brief net} is below {brief (range.least.getD 0)}"
  let ⟨most⟩ ← require (∀ most, range.most = some most → net ≤ most) (.node v)
    s!"its net outflow {brief net} is above {brief (range.most.getD 0)}"
  return ⟨least, most⟩

def checkAdmits {x : Nat → Rat} (ranges : Ranges G q) (nets : Nets G x) :
    Check (Admits G q x) := do
  let ⟨wellPosed⟩ ← checkWellPosed G q
  let ⟨arcs⟩ ← every G.arcs fun a _ => checkBounds G q a (x a)
  let ⟨nodes⟩ ← every (p := fun v => (range G q v).Has (G.net x v)) G.nodes fun v inside =>
    (checkRange v (ranges.get v inside) (nets.get v inside)).imp (by simp)
  return ⟨wellPosed, arcs, nodes⟩

/-! ## An optimum -/

def checkArcSlack (a : Nat) (arc : Arc) (y : Nat → Rat) (x : Rat) : Check (arc.Slack y x) := do
  let reduced := arc.reducedCost y
  let ⟨dear⟩ ← require (0 < reduced → x = arc.lower) (.arc a)
    s!"its reduced cost is {brief reduced}, but its flow {brief x} is above its lower bound"
  let ⟨cheap⟩ ← require (reduced < 0 → arc.capacity = some x) (.arc a)
    s!"its reduced cost is {brief reduced}, but its flow {brief x} is below its capacity"
  return ⟨dear, cheap⟩

def checkNodeSlack (v : Nat) (range : Range) (level y net : Rat) :
    Check (range.Slack level y net) := do
  let ⟨high⟩ ← require (level < y → range.most = some net) (.node v)
    s!"its potential {brief y} asks for more net outflow than {brief net}"
  let ⟨low⟩ ← require (y < level → range.least = some net) (.node v)
    s!"its potential {brief y} asks for less net outflow than {brief net}"
  return ⟨high, low⟩

def checkArcTight (a : Nat) (arc : Arc) (side : Nat → Bool) (x : Rat) :
    Check (arc.Tight side x) := do
  let ⟨full⟩ ← require (side arc.tail = true → side arc.head = false → arc.capacity = some x)
    (.arc a) s!"it leaves the cut, but its flow {brief x} is below its capacity"
  let ⟨empty⟩ ← require (side arc.tail = false → side arc.head = true → x = arc.lower)
    (.arc a) s!"it enters the cut, but its flow {brief x} is above its lower bound"
  return ⟨full, empty⟩

def checkArcsTight (side : Nat → Bool) (x : Nat → Rat) : Check (ArcsTight G q side x) :=
  every G.arcs fun a _ => checkArcTight a (q.pose (G.arc a)) side (x a)

def checkNodesTight {x : Nat → Rat} (ranges : Ranges G q) (nets : Nets G x) (side : Nat → Bool) :
    Check (∀ v < G.nodes, NodeTight G q side x v) :=
  every G.nodes fun v inside => do
    let range := ranges.get v inside
    let net := nets.get v inside
    let ⟨spent⟩ ← require (isSource G q v = true → side v = false → range.most = some net)
      (.node v) "it could send more"
    let ⟨met⟩ ← require (isSource G q v = false → side v = true → range.least = some net)
      (.node v) "more could be sent to it"
    return ⟨by simpa [NodeTight, range, net] using And.intro spent met⟩

def checkMost {x : Nat → Rat} (ranges : Ranges G q) (nets : Nets G x) (y : Nat → Rat)
    (side : Nat → Bool) : Check (ProvesMost G q x y side) :=
  match q with
  | .maxFlow source sink =>
    require (y source < y sink) (.node sink) "the sink's potential is not above the source's"
  | .mostShipped | .mostShippedProfit | .mostMatched .. => do
    let ⟨arcs⟩ ← checkArcsTight G _ side x
    let ⟨nodes⟩ ← checkNodesTight G _ ranges nets side
    return ⟨arcs, nodes⟩
  | .balanced | .atMost | .balancedProfit | .atMostProfit | .shortestPaths .. | .assignment ..
  | .limited .. => pure ⟨trivial⟩

def checkObjective {x : Nat → Rat} (nets : Nets G x) (suits : q.Suits G.nodes) (stated : Rat) :
    Check (stated = objectiveOf G q x) :=
  let found : { value // value = objectiveOf G q x } :=
    match q with
    | .maxFlow source _ => ⟨nets.get source suits.1, nets.get_eq ..⟩
    | .balanced | .atMost | .mostShipped | .balancedProfit | .atMostProfit | .mostShippedProfit
    | .shortestPaths .. | .assignment .. | .mostMatched .. | .limited .. => ⟨costOf G x, costOf_eq ..⟩
  require (stated = found.val) .whole s!"the objective is {brief found.val}, not {brief stated}"
    |>.imp (·.trans found.property)

def checkOptimal (x y : Nat → Rat) (objective : Rat) :
    Check (∃ side level, ProvesOptimal G q x y side level objective) := do
  let ranges := rangesOf G q
  let nets := netsOf G x
  let ⟨admits⟩ ← checkAdmits G q ranges nets
  let ⟨arcs⟩ ← every G.arcs fun a _ => checkArcSlack a (q.pose (G.arc a)) y (x a)
  let unspent := if q matches .maxFlow .. then [] else Hints.unspent G q ranges.values nets.values
  let side := Hints.side G q unspent x
  let level := Hints.level G q unspent y
  let ⟨most⟩ ← checkMost G q ranges nets y (Hints.marked side)
  let both := levels q y level
  let ⟨nodes⟩ ← every (p := NodeSlack G q both x y) G.nodes fun v inside =>
    let own := if isSource G q v then both.1 else both.2
    (checkNodeSlack v (ranges.get v inside) own (y v) (nets.get v inside)).imp
      (by simp [NodeSlack, own])
  let ⟨value⟩ ← checkObjective G q nets admits.wellPosed.nodes objective
  return ⟨_, level, admits, arcs, nodes, most, value⟩

/-! ## No flow -/

def checkLimited (v : Nat) (range : Range) (y : Rat) :
    Check ((0 < y → range.least ≠ none) ∧ (y < 0 → range.most ≠ none)) :=
  require _ (.node v) s!"its multiplier is {brief y}, but its net outflow has no limit that way"

def checkNotPaths : Check (∀ source reached, q ≠ .shortestPaths source reached) :=
  require (!q matches .shortestPaths ..) .whole "shortest paths are never infeasible"
    |>.imp fun other _ _ paths => by simp [paths] at other

def checkInfeasible (y : Nat → Rat) : Check (ProvesInfeasible G q y) := do
  let ⟨notPaths⟩ ← checkNotPaths q
  let ⟨wellPosed⟩ ← checkWellPosed G q
  let ranges := rangesOf G q
  let ⟨nodes⟩ ← every G.nodes fun v inside =>
    (ranges.get_eq v inside ▸ checkLimited v (ranges.get v inside) (y v) :
      Check ((0 < y v → (range G q v).least ≠ none) ∧ (y v < 0 → (range G q v).most ≠ none)))
  let ⟨arcs⟩ ← every G.arcs fun a _ =>
    require (0 < (q.pose (G.arc a)).weight y → (q.pose (G.arc a)).capacity ≠ none) (.arc a)
      "it has no capacity, so it can carry whatever the multipliers say is lacking"
  let found := shortfallOf G q y
  let ⟨short⟩ ← require (0 < found) .whole s!"the shortfall {brief found} is not positive"
  return ⟨wellPosed, nodes, arcs, shortfallOf_eq G q y ▸ short, notPaths⟩

/-! ## No least cost -/

def checkEndless (a : Nat) (arc : Arc) (ray : Rat) : Check (arc.Endless ray) :=
  require (ray = 0 ∨ (0 < ray ∧ arc.capacity = none)) (.arc a)
    s!"the ray has {brief ray} on it, which cannot be added without end"

def checkSaves (ray : Nat → Rat) :
    Check ((∀ source sink, q ≠ .maxFlow source sink) → (posed G q).cost ray < 0) :=
  match q with
  | .maxFlow source sink => pure ⟨fun other => absurd rfl (other source sink)⟩
  | q =>
    let cost := costOf (posed G q) ray
    require (cost < 0) .whole s!"the ray costs {brief cost}, which is not negative"
      |>.imp fun negative _ => costOf_eq .. ▸ negative

def checkUnbounded (x ray : Nat → Rat) : Check (ProvesUnbounded G q x ray) := do
  let ⟨admits⟩ ← checkAdmits G q (rangesOf G q) (netsOf G x)
  let ⟨arcs⟩ ← every G.arcs fun a _ => checkEndless a (q.pose (G.arc a)) (ray a)
  let changes := netsOf G ray
  let ⟨nodes⟩ ← every (p := fun v => RayKeeps G q (G.net ray v) v) G.nodes fun v inside =>
    let change := changes.get v inside
    require (RayKeeps G q change v) (.node v) s!"the ray changes its net outflow by {brief change}"
      |>.imp (by simp [change])
  let ⟨saves⟩ ← checkSaves G q ray
  return ⟨admits, arcs, nodes, saves⟩

end Checker
