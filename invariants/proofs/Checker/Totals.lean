import Flow.Certificate
import Flow.Sums
/-!
# Sums, nets and ranges in linear time

The definitions in `Flow` are written to be read: each net is a sum over all arcs. These loops are
proved to give the same numbers.
-/
namespace Checker
open Flow

@[inline] def total (count : Nat) (term : Nat → Rat) : Rat :=
  count.fold (fun i _ before => before + term i) 0

@[simp] theorem total_eq (count : Nat) (term : Nat → Rat) : total count term = sum count term := by
  induction count <;> simp_all [total, sum_succ]

/-- The first `count` values of a function, worked out once. -/
structure Table {α : Type} (count : Nat) (function : Nat → α) where
  values : Array α
  right : ∀ i < count, values[i]? = some (function i)

@[inline] def Table.get {α : Type} {count : Nat} {function : Nat → α}
    (table : Table count function) (i : Nat) (inside : i < count) : α :=
  table.values[i]?.get (by simp only [table.right i inside, Option.isSome_some])

@[simp] theorem Table.get_eq {α : Type} {count : Nat} {function : Nat → α}
    (table : Table count function) (i : Nat) (inside : i < count) :
    table.get i inside = function i := by
  simp only [Table.get, table.right i inside, Option.get_some]

variable (G : Network) (q : Question)

abbrev Nets (x : Nat → Rat) := Table G.nodes (G.net x)

def send (nets : Array Rat) (arc : Arc) (amount : Rat) : Array Rat :=
  if amount = 0 then nets
  else (nets.modify arc.tail (· + amount)).modify arc.head (· - arc.gain * amount)

def netsOf (x : Nat → Rat) : Nets G x where
  values := G.arcs.fold (fun a _ nets => send nets (G.arc a) (x a)) (Array.replicate G.nodes 0)
  right v inside := by
    unfold Network.net
    induction G.arcs with
    | zero => simp [inside]
    | succ a before =>
      rw [Nat.fold_succ, sum_succ, send]
      split
      · grind
      · simp only [Array.getElem?_modify, before]
        split <;> split <;> simp only [Option.map_some, Option.some.injEq] <;> grind

abbrev Ranges := Table G.nodes (range G q)

/-- `Flow.range`, for a surplus that is known. -/
def rangeGiven (surplus : Rat) (v : Nat) : Range :=
  match q with
  | .shortestPaths source _ => exactly (if v = source then -surplus else q.units v)
  | .assignment left partners _ =>
    if left v then ⟨if surplus ≤ 0 then some (partners v) else none, some (partners v)⟩
    else ⟨some (-partners v), if 0 ≤ surplus then some (-partners v) else none⟩
  | _ => range G q v

def rangesOf : Ranges G q :=
  let known := total G.nodes (q.units ·)
  { values := (Array.range G.nodes).map (rangeGiven G q known)
    right v inside := by
      have same : rangeGiven G q (surplus G q) v = range G q v := by cases q <;> rfl
      simpa [known, inside, surplus] using same }

def costOf (x : Nat → Rat) : Rat := total G.arcs fun a => (G.arc a).cost * x a

@[simp] theorem costOf_eq (x : Nat → Rat) : costOf G x = G.cost x := total_eq ..

def shortfallOf (y : Nat → Rat) : Rat :=
  let ranges := rangesOf G q
  (total G.nodes fun v => if inside : v < G.nodes then (ranges.get v inside).wanted (y v) else 0) -
  total G.arcs fun a => (q.pose (G.arc a)).carried y

@[simp] theorem shortfallOf_eq (y : Nat → Rat) : shortfallOf G q y = shortfall G q y := by
  simp only [shortfallOf, shortfall, total_eq]
  congr 1
  exact sum_congr fun v inside => by simp [inside]

def shippedOf (x : Nat → Rat) : Rat :=
  let nets := netsOf G x
  total G.nodes fun v => if source : v < G.nodes ∧ 0 < G.supply v then nets.get v source.1 else 0

@[simp] theorem shippedOf_eq (x : Nat → Rat) : shippedOf G x = G.shipped x := by
  simp only [shippedOf, Network.shipped, total_eq]
  exact sum_congr fun v inside => by simp [inside]

end Checker
