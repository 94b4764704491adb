import Checker.Answer
import Checker.Totals
/-!
# Hints

A certificate needs a few things that an answer does not state, and these searches find them.
Nothing here is proved, or need be: a wrong hint can only have a right answer refused.
-/
namespace Checker.Hints
open Flow

def marked (marks : Array Bool) (i : Nat) : Bool := marks.getD i false

def marksOf (count : Nat) (items : List Nat) : Array Bool :=
  items.foldl (·.setIfInBounds · true) (Array.replicate count false)

variable (G : Network) (q : Question)

/-- Per node: its turn in a search that may take some arcs `forward`, and some `backward`. -/
def search (starts : List Nat) (forward backward : Nat → Bool) : Array (Option Nat) := Id.run do
  let mut neighbours : Array (List Nat) := Array.replicate G.nodes []
  for a in [:G.arcs] do
    let arc := G.arc a
    if forward a then neighbours := neighbours.modify arc.tail (arc.head :: ·)
    if backward a then neighbours := neighbours.modify arc.head (arc.tail :: ·)
  let mut turns := Array.replicate G.nodes none
  let mut waiting := starts
  -- Each arc puts a node in line at most once each way.
  for turn in [:starts.length + 2 * G.arcs] do
    let v :: rest := waiting | break
    waiting := rest
    if (entry? turns v).isNone then
      turns := turns.setIfInBounds v (some turn)
      waiting := neighbours.getD v [] ++ waiting
  return turns

/-- The nodes that the source can reach. -/
def reached (source : Nat) : Array Bool :=
  (search G [source] (fun _ => true) (fun _ => false)).map Option.isSome

/-- Numbers that rise from each node to its children. -/
def ranks (source : Nat) (parentArc : Nat → Option Nat) : Array Nat :=
  (search G [source] (fun a => parentArc (G.arc a).head == some a) (fun _ => false)).map (·.getD 0)

/-- The sources that could send more. -/
def unspent (ranges : Array Range) (nets : Array Rat) : List Nat :=
  members G.nodes fun v => isSource G q v && ranges[v]?.bind (·.most) != nets[v]?

/-- The nodes that more could be sent to, from those sources. -/
def side (unspent : List Nat) (x : Nat → Rat) : Array Bool :=
  let canRise a := (q.pose (G.arc a)).capacity != some (x a)
  let canFall a := (q.pose (G.arc a)).lower != x a
  if unspent.isEmpty then #[] else (search G unspent canRise canFall).map Option.isSome

/-- The lowest level that none of those sources is above. With none, one that no source is below. -/
def level (unspent : List Nat) (y : Nat → Rat) : Rat :=
  let lowest := ((members G.nodes (isSource G q)).map y).min?
  ((unspent.map y).max? <|> lowest).getD 0

/-- Per node: the step of the cycle that starts there. -/
def stepsFrom (cycle : Array Nat) : Array Nat :=
  cycle.size.fold (init := Array.replicate G.nodes 0) fun i _ steps =>
    steps.setIfInBounds (G.arc cycle[i]).tail i

/-- Per node: an arc that joins it to a crowded one. -/
def joiningArcs (crowded : Nat → Bool) : Array (Option Nat) := Id.run do
  let mut arcs := Array.replicate G.nodes none
  for a in [:G.arcs] do
    let arc := G.arc a
    if crowded arc.tail then arcs := arcs.setIfInBounds arc.head (some a)
    if crowded arc.head then arcs := arcs.setIfInBounds arc.tail (some a)
  return arcs

end Checker.Hints
