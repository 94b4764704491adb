import Paper.Partition

/-! # The gap in section 7

The paper stores, for each arc, the least residual capacity r_i on its path inside two clusters,
and rebuilds a cluster when its tree arcs are exchanged. A pivot changes residual capacities in
other clusters too. This is the instance of `docs/algorithms.md`, and of the test
`the_papers_version_picks_a_wrong_pivot_on_two_nodes_and_four_arcs`:

```text
p min 2 4
n 1 2
n 2 -2
a 1 2 0 6 -2
a 2 1 0 7 0
a 2 1 0 3 -3
a 1 2 0 3 -3
```

Node 1 is the vertices 0 to 4, node 2 is 5 to 9, and the artificial root is 10 and 11. The tree has
arc 1, the path edges, and an artificial arc that lies on none of the cycles. The first pivot only
fills its entering arc, so the tree and its clusters are the same throughout.
-/

namespace Paper.Gap

/-- An arc, between vertices of the expanded graph. -/
structure Arc where
  tail : Nat
  head : Nat
  capacity : Int
  cost : Int
  deriving DecidableEq

def arc₁ : Arc := ⟨0, 5, 6, -2⟩
def arc₂ : Arc := ⟨6, 1, 7, 0⟩
def arc₃ : Arc := ⟨7, 2, 3, -3⟩
def arc₄ : Arc := ⟨3, 8, 3, -3⟩

def tree : Graph :=
  ⟨12, [(0, 1), (1, 2), (2, 3), (3, 4), (0, 5), (5, 6), (6, 7), (7, 8), (8, 9), (9, 11), (10, 11)]⟩

/-- The vertices 0 to 5, and 6 to 11. -/
def halves : Partition := ⟨2, (· / 6)⟩

/-- The reference point of a vertex's cluster: its end of the one boundary edge. -/
def reference (v : Nat) : Nat := if halves.owner v = 0 then 5 else 6

abbrev Flow := Arc → Int

/-- The first basis sends both units along arc 1. -/
def start : Flow := fun a => if a = arc₁ then 2 else 0

/-- An arc, taken forward or backward. -/
structure Dart where
  arc : Arc
  forward : Bool
  deriving DecidableEq

def Dart.source (d : Dart) : Nat := if d.forward then d.arc.tail else d.arc.head
def Dart.target (d : Dart) : Nat := if d.forward then d.arc.head else d.arc.tail
def Dart.cost (d : Dart) : Int := if d.forward then d.arc.cost else -d.arc.cost

def Dart.residual (flow : Flow) (d : Dart) : Int :=
  if d.forward then d.arc.capacity - flow d.arc else flow d.arc

/-- The steps from `u` to `goal` in the tree, without going back to `previous`. -/
def search (goal : Nat) : (fuel previous u : Nat) → Option (List (Nat × Nat))
  | 0, _, _ => none
  | fuel + 1, previous, u =>
    if u = goal then some []
    else ((tree.neighbours u).erase previous).findSome? fun next =>
      (search goal fuel u next).map ((u, next) :: ·)

/-- The arcs on the tree path from `u` to `v`. Path edges are free and unlimited. -/
def path (u v : Nat) : List Dart :=
  ((search v tree.vertices u u).getD []).filterMap fun step =>
    [⟨arc₁, true⟩, ⟨arc₁, false⟩].find? fun d => (d.source, d.target) = step

def cycle (d : Dart) : List Dart := d :: path d.target d.source

def length (darts : List Dart) : Int := (darts.map Dart.cost).sum

def least (residuals : List Int) : Int := residuals.min?.getD 0

/-- The flow that can go round a dart's cycle. -/
def amount (flow : Flow) (d : Dart) : Int := least ((cycle d).map (Dart.residual flow))

/-- What a pivot really saves. -/
def saving (flow : Flow) (d : Dart) : Int := -length (cycle d) * amount flow d

/-- The flow after a pivot. -/
def push (flow : Flow) (d : Dart) : Flow := fun a =>
  if ⟨a, true⟩ ∈ cycle d then flow a + amount flow d
  else if ⟨a, false⟩ ∈ cycle d then flow a - amount flow d
  else flow a

/-- The entering arc blocks before any tree arc does, so the pivot exchanges none. -/
abbrev ExchangesNothing (flow : Flow) (d : Dart) : Prop :=
  ∀ other ∈ path d.target d.source, d.residual flow < other.residual flow

/-- The paper's (c_i + c_x) min(r_i, r_x). It takes r_i from the flow when the clusters were
`built`, and r_x from the flow `now`. -/
def estimate (built now : Flow) (d : Dart) : Int :=
  let inner := path (reference d.source) d.source ++ d :: path d.target (reference d.target)
  let outer := path (reference d.target) (reference d.source)
  (length inner + length outer) *
    least (inner.map (Dart.residual built) ++ outer.map (Dart.residual now))

/-- The arcs outside the tree, each in the direction in which it has room. -/
def candidates (flow : Flow) : List Dart := [arc₂, arc₃, arc₄].map fun a => ⟨a, flow a = 0⟩

/-- The dart has the least estimate, with no tie. -/
abbrev Picks (built now : Flow) (d : Dart) : Prop :=
  d ∈ candidates now ∧
    ∀ rival ∈ candidates now, rival ≠ d → estimate built now d < estimate built now rival

/-- The flow after the first pivot. -/
def second : Flow := push start ⟨arc₃, true⟩

/-- The two clusters are a restricted partition of order 6. -/
theorem halves_restricted : tree.IsBinaryTree ∧ Restricted tree 6 halves := by
  constructor
  · apply Graph.isBinaryTree_of_rank (fun v => if v = 10 then 12 else v) <;> decide +kernel
  · constructor <;> decide +kernel

/-- Fresh values would be right, so it is their going stale that is at fault. -/
theorem fresh_values_are_right :
    (∀ flow ∈ [start, second], ∀ d ∈ candidates flow, estimate flow flow d = -saving flow d) ∧
      Picks second second ⟨arc₄, true⟩ := by
  decide +kernel

end Gap

open Gap in
/-- **With stale values, the greedy rule's second pivot saves 2 where arc 4 would save 3.** The
first pivot, on arc 3, exchanges no tree arc, and so rebuilds no cluster. -/
theorem stale_greedy_picks_wrong_pivot :
    Picks start start ⟨arc₃, true⟩ ∧ ExchangesNothing start ⟨arc₃, true⟩ ∧
      Picks start second ⟨arc₂, true⟩ ∧ saving second ⟨arc₂, true⟩ = 2 ∧
      ⟨arc₄, true⟩ ∈ candidates second ∧ saving second ⟨arc₄, true⟩ = 3 := by
  decide +kernel

end Paper
