import Checker.AnswerFile
import Checker.Options
import Checker.Soundness
/-!
# `check-answer`

It reads a problem and an answer, and accepts only what `judge` accepts. `Checker.Soundness` proves
that such an answer is true. The readers and this file are not proved.
-/
namespace Checker

/-- Why an answer is not accepted. -/
inductive Failure
  | refused (refusal : Refusal) (firstId : Nat)
  | badInput (message : String)

abbrev Command := ExceptT Failure IO

def orBadUsage {α : Type} (result : Except String α) : Command α :=
  MonadExcept.ofExcept (result.mapError Failure.badInput)

def readFile {α : Type} (path : String) (firstId : Nat) (read : ByteArray → Read α) :
    Command α := do
  let explain {β : Type} (text : ByteArray) : Read β → Command β
    | .ok value => pure value
    | .error (.refused refusal) => throw (.refused refusal firstId)
    | .error (.unusable offset cause) =>
      throw (.badInput s!"{path}: line {lineOf text offset}: {cause}")
  match ← (IO.FS.readBinFile path).toBaseIO with
  | .error error =>
    throw (.badInput s!"{path}: {(toString error).takeWhile (· != '\n')}")
  | .ok file =>
    let text ← explain file (decode file)
    explain text (read text)

def Outcome.describe : Outcome → String
  | .optimal _ _ objective => s!"the flow is optimal, and its objective is {brief objective}"
  | .infeasible _ => "the problem is infeasible"
  | .unbounded .. => "the problem is unbounded"

def Refusal.describe (refusal : Refusal) (firstId : Nat) : String :=
  match refusal.place with
  | .whole => refusal.cause
  | .node v => s!"node {v + firstId}: {refusal.cause}"
  | .arc a => s!"arc {a + 1}: {refusal.cause}"

def printList (title : String) (items : Array String) : IO Unit :=
  unless items.isEmpty do IO.println s!"{title}: {", ".intercalate items.toList}"

def run (arguments : List String) : Command Unit := do
  let options ← orBadUsage (Options.parse {} arguments)
  let #[problemPath, answerPath] := options.files
    | throw (.badInput s!"expected a problem and an answer\n\n{usage}")
  let problem ← readFile problemPath 1 Dimacs.read
  let question ← orBadUsage ((options.question problem).mapError (s!"{problemPath}: {·}"))
  let { answer, unread } ← readFile answerPath problem.firstId (AnswerFile.read problem.firstId)
  let G := problem.network
  let verdict := match ← orBadUsage (options.several problem) with
    | none => judge G question answer
    | some sources => answer.fed G sources >>= judge (G.fed sources) question
  if let .error refusal := verdict then
    throw (.refused refusal problem.firstId)
  IO.println s!"accepted: {answer.outcome.describe}"
  printList "also true" (answer.details.map Detail.fields)
  printList "not judged" (unread.map Span.quoted)

end Checker

def main (arguments : List String) : IO UInt32 := do
  if arguments.any (· matches "-h" | "--help") then
    IO.println Checker.usage
    return 0
  match ← (Checker.run arguments).run with
  | .ok () => return 0
  | .error (.refused refusal firstId) =>
    IO.println s!"refused: {refusal.describe firstId}"
    return 1
  | .error (.badInput message) =>
    IO.eprintln s!"error: {message}"
    return 2
