import Lean
import Kernel.Numbers
/-!
# The translated kernel against the compiled one

It reads what the translator's example `cases` prints, and must come to the same verdicts, word for
word. It also fails if the cases were too tame to show much.
-/
open Kernel (Fault Listed Number Question Totals)

/-! ## Reading -/

abbrev Reader := StateT (List String) (Except String)

class Read (T : Type) where
  next : Reader T

open Read (next)

def word {T : Type} (meaning : String → Option T) : Reader T := do
  let first :: rest ← get | throw "the case ends early"
  let some value := meaning first | throw s!"cannot read {first}"
  set rest
  return value

def fraction (text : String) : Option Rat :=
  match text.splitOn "/" with
  | [whole] => whole.toInt?.map Rat.ofInt
  | [above, below] => do mkRat (← above.toInt?) (← below.toNat?)
  | _ => none

variable {N T : Type} {limit : Nat}

instance : Read Nat := ⟨word String.toNat?⟩

instance : Read Bool := ⟨word ([("true", true), ("false", false)].lookup ·)⟩

instance : Read (Rust.Signed limit) := ⟨word (·.toInt?.map .mk)⟩

instance : Read Rat := ⟨word fraction⟩

instance [Read T] : Read (Array T) := ⟨do (Array.range (← next)).mapM fun _ => next⟩

instance [Read T] : Read (Option T) := ⟨(fun list : Array T => list[0]?) <$> next⟩

instance [Read N] : Read (Kernel.Arc N) :=
  ⟨return ⟨← next, ← next, ← next, ← next, ← next, ← next, ← next⟩⟩

instance [Read N] [Number N] : Read (Kernel.List N) where
  next := do
    let list : Array N ← next
    return ⟨list.size, (list.getD · Number.zero)⟩

instance [Read N] [Number N] : Read (Kernel.Graph N) where
  next := do
    let (supplies, free, arcs) : Kernel.List N × Array Bool × Array (Kernel.Arc N) :=
      (← next, ← next, ← next)
    let noArc := ⟨0, 0, Number.zero, Number.zero, false, Number.zero, Number.zero⟩
    return ⟨supplies.count, arcs.size, supplies.at, (free.getD · false), (arcs.getD · noArc), ← next⟩

/-! ## Writing -/

/-- The names of its constructors, so that a new one cannot be forgotten. -/
elab "variants% " type:ident : term => do
  let declared ← Lean.getConstInfoInduct (← Lean.resolveGlobalConstNoOverload type)
  return Lean.toExpr (declared.ctors.map (·.getString!))

class Words (T : Type) where
  words : T → List String

open Words (words)

instance : Words Unit := ⟨fun _ => ["()"]⟩

instance : Words Nat := ⟨([toString ·])⟩

instance : Words Rat := ⟨([toString ·])⟩

instance : Words (Rust.Signed limit) := ⟨([toString ·.value])⟩

instance [Words T] : Words (Array T) := ⟨fun list => words list.size ++ list.toList.flatMap words⟩

instance [Words N] : Words (Totals N) := ⟨fun found => words found.nets ++ words found.cost⟩

def fields [Words N] : Fault N → List String
  | .Overflow | .Abandoned | .OtherNodes | .NotSeparated => []
  | .Length list a b => (variants% Listed)[list.ctorIdx]! :: words a ++ words b
  | .NoSuchEnd i | .Gain i | .Unsuited i | .NoRise i | .NotMost i | .UnlimitedNode i
  | .UnlimitedArc i | .Start i | .Shortcut i | .NoPath i => words i
  | .BelowLower i a b | .AboveCapacity i a b | .NetBelow i a b | .NetAbove i a b =>
    words i ++ words a ++ words b
  | .Fraction i a | .ArcNotSlack i a | .AsksForMore i a | .AsksForLess i a | .NotTight i a
  | .LimitedRay i a | .RayUnbalanced i a => words i ++ words a
  | .Objective a b => words a ++ words b
  | .NoShortfall a | .RaySavesNothing a => words a

instance [Words T] [Words N] : Words (Rust.Result T (Fault N)) where
  words
    | .accepted value => "Ok" :: words value
    | .refused fault => (variants% Fault)[fault.ctorIdx]! :: fields fault
    | .panicked => ["panicked"]

/-! ## Comparing -/

def entryPoints := ["optimal", "feasible", "infeasible", "unbounded", "minimum_cut", "shortest_paths",
  "settled"]

def inALedger [Number N] (graph : Kernel.Graph N) (flow : Kernel.List N) (potentials : Array N) :
    Rust.Result (Totals N) (Fault N) :=
  let blank := Kernel.blank ((Array.range graph.node_count).map graph.is_free)
  let withArcs := Rust.loop (min graph.arc_count flow.count) blank fun a ledger =>
    Rust.bind (Kernel.with_new_arc ledger (graph.arc a).from (graph.arc a).to) fun ledger =>
    Rust.bind (Kernel.with_flow ledger a (flow.at a)) (Kernel.with_terms · a (graph.arc a))
  Rust.bind withArcs fun ledger =>
  Rust.bind (Rust.loop (min graph.node_count potentials.size) ledger fun v ledger =>
    Rust.bind (Kernel.with_supply ledger v (graph.supply v))
      (Kernel.with_potential · v (potentials.getD v Number.zero))) fun ledger =>
  Rust.bind (Kernel.settled ledger) fun ledger => Rust.ok ⟨ledger.nets, ledger.cost⟩

def verdicts (N : Type) [Number N] [Read N] [Words N] (kind : String) :
    Reader (List (List String)) := do
  let (source, sink, marked, greatest) : Nat × Nat × Array Bool × Bool :=
    (← next, ← next, ← next, ← next)
  let (partners, costLimit) : Array N × N := (← next, ← next)
  let questions : List (Question N) := [.Balanced, .AtMost, .MostShipped, .BalancedProfit,
    .AtMostProfit, .MostShippedProfit, .MaxFlow source sink, .ShortestPaths source marked,
    .Assignment marked partners greatest, .MostMatched marked partners greatest,
    .Limited marked partners greatest costLimit]
  let some question := ((variants% Question).zip questions).lookup kind | throw s!"what is {kind}?"
  let graph : Kernel.Graph N ← next
  let (flow, potentials, side, level, objective) := (← next, ← next, ← next, ← next, ← next)
  let (multipliers, ray, distances, parents, ranks) := (← next, ← next, ← next, ← next, ← next)
  return [
    words (Kernel.optimal graph question flow potentials ⟨side, level⟩ objective),
    words (Kernel.feasible graph question flow),
    words (Kernel.infeasible graph question multipliers),
    words (Kernel.unbounded graph question flow ray),
    words (Kernel.minimum_cut graph source sink flow side),
    words (Kernel.shortest_paths graph source distances parents ranks),
    words (inALedger graph flow potentials)]

def types := [("i64", verdicts Rust.I64), ("i128", verdicts Rust.I128),
  ("IBig", verdicts Rat), ("Exact", verdicts Rat)]

/-- Each of these must be seen. -/
def wanted : List String :=
  variants% Fault ++ types.flatMap fun (type, _) =>
    entryPoints.map (s!"Ok from {·} in {type}") ++ (variants% Question).map (s!"an optimal {·} in {type}")

def fail (message : String) : IO T := throw (.userError s!"error: {message}")

/-- Compares one case, and returns what was seen. -/
def compareCase (case : String) (nextLine : IO String) : IO (List String) := do
  let type :: kind :: rest := case.splitOn " " | fail s!"cannot read {case}"
  let some reader := types.lookup type | fail s!"what is {type}?"
  let (found, []) ← IO.ofExcept ((reader kind).run rest) | fail s!"words are left over in {case}"
  let mut seen := []
  for entry in entryPoints, verdict in found do
    let (compiled, translated) := (← nextLine, " ".intercalate verdict)
    if compiled != translated then
      fail s!"{entry} differs on\n{case}\n  compiled: {compiled}\ntranslated: {translated}"
    seen := s!"{verdict.head!} from {entry} in {type}" :: verdict.head! :: seen
    if entry == "optimal" && verdict.head! == "Ok" then
      seen := s!"an optimal {kind} in {type}" :: seen
  return seen

def main : IO Unit := do
  let nextLine := do return (← (← IO.getStdin).getLine).trimAscii.copy
  let mut missing := Std.HashSet.ofList wanted
  let mut count := 0
  repeat
    let case ← nextLine
    if case.isEmpty then break
    missing := (← compareCase case nextLine).foldl (·.erase) missing
    count := count + 1
  unless missing.isEmpty do fail s!"no case gave {missing.toList}"
  IO.println s!"The translated kernel agrees with the compiled one on {count} cases."
