import Flow.Certificate
/-!
# An answer, and what it takes for all that it states to be true

Nodes and arcs count from 0 here, as in `Flow.Specification`.
-/
namespace Checker
open Flow

/-- A list of numbers, as a flow or as potentials. -/
def entry (values : Array Rat) (i : Nat) : Rat := values.getD i 0

/-- The same for a list that may have `null` in it. -/
def entry? {α : Type} (values : Array (Option α)) (i : Nat) : Option α := values.getD i none

inductive Outcome
  | optimal (flow potentials : Array Rat) (objective : Rat)
  | infeasible (multipliers : Array Rat)
  | unbounded (flow ray : Array Rat)

/-- What an answer may state beside its outcome. -/
inductive Detail
  | shortfall (amount : Rat)
  | shipped (amount : Rat)
  | cut (nodes arcs : List Nat)
  | paths (distances : Array (Option Rat)) (parents parentArcs : Array (Option Nat))
  | negativeCycle (arcs : Array Nat)
  | matching (pairs : List (Nat × Nat))
  | crowded (nodes partners : List Nat)

structure Answer where
  outcome : Outcome
  details : Array Detail

variable (G : Network)

/-- The numbers below `count` that belong. -/
def members (count : Nat) (belongs : Nat → Bool) : List Nat := (List.range count).filter belongs

def ends (a : Nat) : Nat × Nat := ((G.arc a).tail, (G.arc a).head)

/-- The nodes are a side of a minimum cut, and the arcs are those that leave it. -/
def IsCut (source sink : Nat) (nodes arcs : List Nat) : Prop :=
  ∃ side, G.MinimumCut source sink side ∧
    nodes.Perm (members G.nodes side) ∧ arcs.Perm (members G.arcs (G.leaves side))

def ArePaths (source : Nat) (distance : Nat → Option Rat) (parent parentArc : Nat → Option Nat) :
    Prop :=
  G.ShortestPaths source distance parentArc ∧
  ∀ v < G.nodes, parent v = (parentArc v).map fun a => (G.arc a).tail

/-- The arcs `step 0`, `step 1`, … are a simple cycle of negative length, within reach. -/
structure IsNegativeCycle (source steps : Nat) (step : Nat → Nat) : Prop where
  arcs : ∀ i < steps, step i < G.arcs
  closed : ∀ i < steps, (G.arc (step i)).head = (G.arc (step ((i + 1) % steps))).tail
  simple : ∀ i < steps, ∀ j < steps, (G.arc (step i)).tail = (G.arc (step j)).tail → i = j
  reached : ∀ i < steps, ∃ length, G.Walk (fun _ => True) source (G.arc (step i)).tail length
  negative : sum steps (fun i => (G.arc (step i)).cost) < 0

/-- The pairs are the ends of the arcs with flow. -/
def ArePairs (x : Nat → Rat) (pairs : List (Nat × Nat)) : Prop :=
  pairs.Perm ((members G.arcs (x · != 0)).map (ends G))

def Joins (crowded : Nat → Bool) (v a : Nat) : Prop :=
  ((G.arc a).head = v ∧ crowded (G.arc a).tail) ∨ ((G.arc a).tail = v ∧ crowded (G.arc a).head)

/-- The nodes must all be matched. The partners are their neighbours, and are fewer. -/
def AreCrowded (left : Nat → Bool) (nodes partners : List Nat) : Prop :=
  ∃ crowded partner : Nat → Bool,
    nodes.Perm (members G.nodes crowded) ∧ partners.Perm (members G.nodes partner) ∧
    (∀ v < G.nodes, crowded v →
      G.sizeOf left (fun _ => 1) (left v) ≤ G.sizeOf left (fun _ => 1) (!left v)) ∧
    (∀ v < G.nodes, partner v ↔ ∃ a < G.arcs, Joins G crowded v a) ∧
    partners.length < nodes.length

def Outcome.IsTrue (q : Question) : Outcome → Prop
  | .optimal flow _ objective => HasOptimum G (entry flow) objective q
  | .infeasible _ => IsInfeasible G q
  | .unbounded .. => IsUnbounded G q

/-- A detail that does not go with the question and the outcome is false. -/
def Detail.IsTrue (q : Question) (outcome : Outcome) (detail : Detail) : Prop :=
  match detail, q, outcome with
  | .shortfall amount, q, .infeasible multipliers => amount = Flow.shortfall G q (entry multipliers)
  | .shipped amount, .balanced, .optimal flow ..
  | .shipped amount, .atMost, .optimal flow ..
  | .shipped amount, .balancedProfit, .optimal flow ..
  | .shipped amount, .atMostProfit, .optimal flow ..
  | .shipped amount, .mostShippedProfit, .optimal flow ..
  | .shipped amount, .mostShipped, .optimal flow .. => amount = G.shipped (entry flow)
  | .cut nodes arcs, .maxFlow source sink, .optimal .. => IsCut G source sink nodes arcs
  | .paths distances parents parentArcs, .shortestPaths source _, .optimal .. =>
    ArePaths G source (entry? distances) (entry? parents) (entry? parentArcs)
  | .negativeCycle arcs, .shortestPaths source _, .unbounded .. =>
    IsNegativeCycle G source arcs.size (arcs.getD · 0)
  | .matching pairs, .assignment .., .optimal flow ..
  | .matching pairs, .limited .., .optimal flow ..
  | .matching pairs, .mostMatched .., .optimal flow .. => ArePairs G (entry flow) pairs
  | .crowded nodes partners, .assignment left most _, .infeasible _ =>
    (∀ v < G.nodes, most v = 1) ∧ AreCrowded G left nodes partners
  | _, _, _ => False

def Answer.IsTrue (q : Question) (answer : Answer) : Prop :=
  answer.outcome.IsTrue G q ∧ ∀ detail ∈ answer.details, detail.IsTrue G q answer.outcome

end Checker
