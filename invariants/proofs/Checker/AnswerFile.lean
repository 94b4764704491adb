import Checker.Answer
import Checker.Json
import Checker.Numbers
/-! # JSON answers, as `docs/formats.md` describes them -/
namespace Checker.AnswerFile

def refuse {α : Type} (cause : String) : Read α := throw (.refused ⟨.whole, cause⟩)

/-! ## Values -/

def number : Json → Read Rat
  | .word text | .string text => readNumber maxAnswerDigits "the value" text
  | other => other.span.fail "expected a number"

/-- An id or the number of an arc, where those count from `first`. -/
def index (what : String) (first : Nat) : Json → Read Nat
  | .word text => do
    let stated ← readNatural what text
    if stated < first then refuse s!"there is no {what} {stated}"
    return stated - first
  | other => other.span.fail s!"expected the {what} as a whole number"

def arc := index "arc" 1

def list {α : Type} (item : Json → Read α) : Json → Read (Array α)
  | .list _ items => items.mapM item
  | other => other.span.fail "expected a list"

def isNull : Json → Bool
  | .word text => text.spells "null"
  | _ => false

def orNull {α : Type} (item : Json → Read α) (value : Json) : Read (Option α) :=
  if isNull value then pure none else some <$> item value

def pair (item : Json → Read Nat) : Json → Read (Nat × Nat)
  | .list _ #[one, other] => return (← item one, ← item other)
  | other => other.span.fail "expected a pair"

def numbers (value : Json) : Read (Array Rat) := do
  let numbers ← list number value
  limitDenominator "this list" maxDenominatorBits value.span.start numbers
  return numbers

/-! ## Fields -/

/-- Reads fields from an object. Each is taken out, so those that are left have not been read. -/
abbrev Fields := StateT (Array (Span × Json)) Read

def take? (name : String) : Fields (Option Json) := do
  let (named, others) := (← get).partition (·.1.spells name)
  set others
  if let some (second, _) := named[1]? then (second.fail s!"a second `{name}`" : Read Unit)
  return (named[0]?.map (·.2)).filter (!isNull ·)

def take {α : Type} (name : String) (read : Json → Read α) : Fields α := do
  let some value ← take? name | (refuse s!"it lacks `{name}`" : Read α)
  read value

/-- Fields that are stated all together, or not at all. -/
def group (names : List String) (read : Fields Detail) : Fields (Option Detail) := do
  let isStated := (← get).any fun (name, value) => names.any name.spells && !isNull value
  if isStated then some <$> read else pure none

def readDetails (firstId : Nat) : Fields (Array Detail) := do
  let node := index "node" firstId
  let nodes name := Array.toList <$> take name (list node)
  let groups := #[
    group ["shortfall"] (.shortfall <$> take "shortfall" number),
    group ["shipped"] (.shipped <$> take "shipped" number),
    group ["cut", "cut_arcs"] do return .cut (← nodes "cut") (← take "cut_arcs" (list arc)).toList,
    group ["distances", "parents", "parent_arcs"] do
      return .paths (← take "distances" (list (orNull number)))
        (← take "parents" (list (orNull node))) (← take "parent_arcs" (list (orNull arc))),
    group ["negative_cycle"] (.negativeCycle <$> take "negative_cycle" (list arc)),
    group ["matching"] do return .matching (← take "matching" (list (pair node))).toList,
    group ["crowded", "partners"] do return .crowded (← nodes "crowded") (← nodes "partners")]
  groups.filterMapM id

/-- Whether a float that is printed as `approximation` may be the nearest to `exact`. -/
def isNear (approximation exact : Rat) : Bool :=
  let largest : Rat := ((2 ^ 53 - 1) * 2 ^ 971 : Nat)
  let smallest := mkRat 1 (2 ^ 1074)
  let inRange := max (-largest) (min largest exact)
  (approximation - inRange).abs ≤ inRange.abs / 10 ^ 14 + smallest

def readObjective : Fields Rat := do
  let objective ← take "objective" number
  if let some approximation ← take? "objective_approx" then
    if !isNear (← number approximation) objective then
      (refuse "`objective_approx` is not near `objective`" : Read Unit)
  return objective

def readOutcome (status : Span) : Fields Outcome := do
  if status.spells "optimal" then
    return .optimal (← take "flow" numbers) (← take "potentials" numbers) (← readObjective)
  if status.spells "infeasible" then return .infeasible (← take "multipliers" numbers)
  if status.spells "unbounded" then return .unbounded (← take "flow" numbers) (← take "ray" numbers)
  let cause :=
    if status.spells "stopped" then "a `stopped` answer claims nothing, so it cannot be judged"
    else s!"the status {status.quoted} is none of optimal, infeasible and unbounded"
  (status.fail cause : Read Outcome)

/-- Refuses what is left of the fields of an outcome, since those belong to another status. -/
def refuseStrayFields (status : Span) : Fields Unit :=
  ["objective", "objective_approx", "flow", "potentials", "multipliers", "ray"].forM fun name => do
    if (← take? name).isSome then
      (refuse s!"the status is {status.quoted}, but it has `{name}`" : Read Unit)

def readAnswer (firstId : Nat) (opening : Span) : Fields Answer := do
  let fail {α : Type} (place : Span) (cause : String) : Fields α := (place.fail cause : Read α)
  if let some version ← take? "format_version" then
    if !version.span.spells "1" then fail version.span "only `format_version` 1 can be read"
  if let some tolerance ← take? "tolerance" then
    fail tolerance.span "an answer under a tolerance cannot be judged; solve without `--tolerance`"
  let some (.string status) ← take? "status" | fail opening "the answer has no `status`"
  let outcome ← readOutcome status
  refuseStrayFields status
  return { outcome, details := ← readDetails firstId }

structure Contents where
  answer : Answer
  /-- The names of the fields that have no part in the answer, and so are not judged. -/
  unread : Array Span

def read (firstId : Nat) (text : ByteArray) : Read Contents := do
  let .object opening fields ← Json.parse text | (Span.of text).fail "an answer is a JSON object"
  let (answer, left) ← (readAnswer firstId opening).run fields
  return { answer, unread := left.map (·.1) }

end Checker.AnswerFile
