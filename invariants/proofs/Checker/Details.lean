import Checker.Certificates
import Flow.Meaning
/-! # The checks of cuts, paths, cycles, matchings and crowded nodes -/
namespace Checker
open Flow

variable (G : Network)

def checkAmount (field : String) (stated found : Rat) : Check (stated = found) :=
  require _ .whole s!"`{field}` is {brief stated}, but should be {brief found}"

/-- Per node: whether the `field` lists it. It lists nothing else, and no node twice. -/
def checkNodeList (field : String) (nodes : List Nat) :
    Except Refusal { marks // nodes.Perm (members G.nodes (Hints.marked marks)) } := do
  let marks := Hints.marksOf G.nodes nodes
  let ⟨same⟩ ← checkItems field id .node nodes (members G.nodes (Hints.marked marks))
  return ⟨marks, same⟩

def checkCut {source sink : Nat} (x : Nat → Rat) (admits : Admits G (.maxFlow source sink) x)
    (nodes arcs : List Nat) : Check (IsCut G source sink nodes arcs) := do
  let ⟨marks, sameNodes⟩ ← checkNodeList G "cut" nodes
  let side := Hints.marked marks
  let ⟨hasSource⟩ ← require (side source = true) (.node source) "the source is not in `cut`"
  let ⟨lacksSink⟩ ← require (side sink = false) (.node sink) "the sink is in `cut`"
  let ⟨tight⟩ ← checkArcsTight G (.maxFlow source sink) side x
  let ⟨sameArcs⟩ ← checkItems "cut_arcs" id .arc arcs (members G.arcs (G.leaves side))
  have cut : ProvesCut G source sink x side := ⟨⟨hasSource, lacksSink⟩, tight⟩
  return ⟨side, (cut.meaning admits).2.1, sameNodes, sameArcs⟩

def checkMatching (x : Nat → Rat) (pairs : List (Nat × Nat)) : Check (ArePairs G x pairs) :=
  checkItems "matching" (·.1) .node pairs _

/-! ## Shortest paths -/

def checkNoShortcut (distance : Nat → Option Rat) (a : Nat) :
    Check (ArcSuits G .balanced a ∧ NoShortcut distance (G.arc a)) := do
  let ⟨suits⟩ ← checkArcSuits G .balanced a
  let arc := G.arc a
  let ⟨noShortcut⟩ ← require
    (∀ before, distance arc.tail = some before →
      ∃ d, distance arc.head = some d ∧ d ≤ before + arc.cost)
    (.arc a) "it gives a shorter path than `distances` has"
  return ⟨suits, noShortcut⟩

def checkParent (distance : Nat → Option Rat) (parent : Nat → Option Nat) (rank : Nat → Nat)
    (v : Nat) : Check (HasParent G distance parent rank v) :=
  match given : parent v with
  | none =>
    require (distance v = none) (.node v) "it has a distance, but no parent arc"
      |>.imp (by simp [HasParent, given])
  | some a => do
    let arc := G.arc a
    let ⟨arrives⟩ ← require (a < G.arcs ∧ arc.head = v) (.node v)
      "its parent arc does not end there"
    let ⟨adds⟩ ← require
      (∃ before, distance arc.tail = some before ∧ distance v = some (before + arc.cost))
      (.node v) "its distance is not its parent's plus the length of its parent arc"
    let ⟨rises⟩ ← require (rank arc.tail < rank v) (.node v)
      "its parents do not lead back to the source"
    return ⟨by simpa only [HasParent, given] using ⟨arrives.1, arrives.2, rises, adds⟩⟩

def checkPaths (source : Nat) (distances : Array (Option Rat))
    (parents parentArcs : Array (Option Nat)) :
    Check (ArePaths G source (entry? distances) (entry? parents) (entry? parentArcs)) := do
  checkLength "distances" distances G.nodes "nodes"
  checkLength "parents" parents G.nodes "nodes"
  checkLength "parent_arcs" parentArcs G.nodes "nodes"
  let distance := entry? distances
  let parentArc := entry? parentArcs
  let ranks := Hints.ranks G source parentArc
  let rank := (ranks.getD · 0)
  let ⟨start⟩ ← require (source < G.nodes ∧ distance source = some 0 ∧ parentArc source = none)
    (.node source) "the source must have distance 0 and no parent"
  let ⟨arcs⟩ ← every G.arcs fun a _ => checkNoShortcut G distance a
  let ⟨nodes⟩ ← every (p := fun v => v ≠ source → HasParent G distance parentArc rank v) G.nodes
    fun v _ =>
      if same : v = source then pure ⟨absurd same⟩
      else (checkParent G distance parentArc rank v).imp fun has _ => has
  let ⟨tails⟩ ← every G.nodes fun v _ =>
    require (entry? parents v = (parentArc v).map fun a => (G.arc a).tail) (.node v)
      "its parent is not where its parent arc starts"
  return ⟨ProvesPaths.meaning ⟨start, arcs, nodes⟩, tails⟩

/-- The flow brings a unit to each node that is said to be reached, so a walk does reach it. -/
theorem walk_of_reached {G : Network} {source v : Nat} {reached : Nat → Bool} {x : Nat → Rat}
    (admits : Admits G (.shortestPaths source reached) x) (inside : v < G.nodes)
    (fed : reached v = true) : ∃ length, G.Walk (fun _ => True) source v length :=
  admits.spreads (holds := fun v => ∃ length, G.Walk (fun _ => True) source v length) ⟨0, .stay⟩
    (fun _ isArc _ ⟨_, walk⟩ => ⟨_, .step isArc trivial walk⟩) inside fed

def checkCycle {source : Nat} (reached : Nat → Bool)
    (fed : ∃ x, Admits G (.shortestPaths source reached) x) (cycle : Array Nat) :
    Check (IsNegativeCycle G source cycle.size (cycle.getD · 0)) := do
  let step := (cycle.getD · 0)
  let start i := (G.arc (step i)).tail
  let ⟨arcs⟩ ← every cycle.size fun i _ =>
    require (step i < G.arcs) (.arc (step i)) "it is in `negative_cycle`, but not in the problem"
  let ⟨closed⟩ ← every cycle.size fun i _ =>
    require ((G.arc (step i)).head = start ((i + 1) % cycle.size)) (.arc (step i))
      "the next arc of `negative_cycle` does not start where it ends"
  let steps := Hints.stepsFrom G cycle
  let ⟨once⟩ ← every cycle.size fun i _ =>
    require (steps.getD (start i) 0 = i) (.node (start i)) "`negative_cycle` passes it twice"
  let ⟨within⟩ ← every cycle.size fun i _ =>
    require (start i < G.nodes ∧ reached (start i) = true) (.node (start i))
      "`negative_cycle` passes it, but the source cannot reach it"
  let length := total cycle.size fun i => (G.arc (step i)).cost
  let ⟨negative⟩ ← require (length < 0) .whole s!"`negative_cycle` has the length {brief length}"
  return ⟨{
    arcs, closed
    simple i hi j hj same :=
      (once i hi).symm.trans ((congrArg (steps.getD · 0) same).trans (once j hj))
    reached i hi := fed.elim fun _ admits => walk_of_reached admits (within i hi).1 (within i hi).2
    negative := total_eq .. ▸ negative }⟩

/-! ## Crowded nodes -/

def checkMustMatch (left crowded : Nat → Bool) :
    Check (∀ v < G.nodes, crowded v →
      G.sizeOf left (fun _ => 1) (left v) ≤ G.sizeOf left (fun _ => 1) (!left v)) :=
  let onLeft := total G.nodes fun v => if left v = true then 1 else 0
  let onRight := total G.nodes fun v => if left v = false then 1 else 0
  every G.nodes fun v _ =>
    require (crowded v → if left v then onLeft ≤ onRight else onRight ≤ onLeft) (.node v)
      "it is in `crowded`, but need not be matched"
      |>.imp (by cases left v <;> simp [Network.sizeOf, onLeft, onRight])

def checkPartners (crowded partner : Nat → Bool) :
    Check (∀ v < G.nodes, partner v ↔ ∃ a < G.arcs, Joins G crowded v a) := do
  let ⟨complete⟩ ← every G.arcs fun a _ =>
    require ((crowded (G.arc a).tail → partner (G.arc a).head) ∧
        (crowded (G.arc a).head → partner (G.arc a).tail))
      (.arc a) "it joins a crowded node to one that is missing from `partners`"
  let joining := Hints.joiningArcs G crowded
  have (v a : Nat) : Decidable (Joins G crowded v a) := inferInstanceAs (Decidable (_ ∨ _))
  let ⟨joined⟩ ← every G.nodes fun v _ =>
    require (partner v → ∃ a, entry? joining v = some a ∧ a < G.arcs ∧ Joins G crowded v a)
      (.node v) "it is in `partners`, but no arc joins it to a crowded node"
  return ⟨fun v inside =>
    ⟨fun listed => (joined v inside listed).imp fun _ found => found.2,
     fun ⟨a, isArc, joins⟩ => by have := complete a isArc; grind [Joins]⟩⟩

def checkCrowded (left : Nat → Bool) (nodes partners : List Nat) :
    Check (AreCrowded G left nodes partners) := do
  let ⟨crowded, sameNodes⟩ ← checkNodeList G "crowded" nodes
  let ⟨partner, samePartners⟩ ← checkNodeList G "partners" partners
  let ⟨mustMatch⟩ ← checkMustMatch G left (Hints.marked crowded)
  let ⟨neighbours⟩ ← checkPartners G (Hints.marked crowded) (Hints.marked partner)
  let ⟨fewer⟩ ← require (partners.length < nodes.length) .whole
    s!"{partners.length} partners are not too few for {nodes.length} crowded nodes"
  return ⟨_, _, sameNodes, samePartners, mustMatch, neighbours, fewer⟩

end Checker
