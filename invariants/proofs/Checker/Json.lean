import Checker.Text
/-!
# JSON

Numbers and strings stay as they are spelled, so nothing is rounded, and each value knows its place
in the file. Escapes are passed over and not decoded: no name or number of an answer has one.
-/
namespace Checker

inductive Json
  /-- A number, `null`, `true` or `false`. -/
  | word (text : Span)
  | string (text : Span)
  | list (opening : Span) (items : Array Json)
  | object (opening : Span) (fields : Array (Span × Json))

namespace Json

def maxDepth := 64

def span : Json → Span
  | .word span | .string span | .list span _ | .object span _ => span

/-- Reads something from the start of a text, and gives the rest too. -/
abbrev Parser (α : Type) := Span → Read (α × Span)

def skipBlanks (rest : Span) : Span := rest.dropWhile Char.isWhitespace

def expected {α : Type} (what : String) (rest : Span) : Read α :=
  let found := if rest.isEmpty then "the file ends" else s!"found {(rest.take 12).quoted}"
  rest.fail s!"this is not JSON: expected {what}, but {found}"

def parseString : Parser Span := fun rest => do
  if rest.get 0 != '"' then expected "a string" rest
  let inside := rest.drop 1
  let mut length := 0
  for _ in [:inside.size] do
    let byte := inside.get length
    if byte == '"' then return (inside.take length, inside.drop (length + 1))
    if byte < ' ' then break
    length := length + if byte == '\\' then 2 else 1
  expected "the end of a string" (inside.drop length)

def parseWord : Parser Span := fun rest =>
  let word := rest.takeWhile fun byte => byte.isAlphanum || byte matches '+' | '-' | '.'
  let isNumber := (word.get 0).isDigit || (word.get 0 == '-' && (word.get 1).isDigit)
  if isNumber || ["null", "true", "false"].any word.spells then pure (word, rest.drop word.size)
  else expected "a value" rest

/-- Items with commas between them, from an opening bracket to the `closing` one. -/
def parseItems {α : Type} (item : Parser α) (closing : Char) : Parser (Array α) := fun start => do
  let mut rest := skipBlanks (start.drop 1)
  if rest.get 0 == closing then return (#[], rest.drop 1)
  let mut items := #[]
  for _ in [:start.size] do
    let (found, after) ← item rest
    items := items.push found
    rest := skipBlanks after
    if rest.get 0 != ',' then break
    rest := skipBlanks (rest.drop 1)
  if rest.get 0 != closing then expected s!"`,` or `{closing}`" rest
  return (items, rest.drop 1)

def parseField (value : Parser Json) : Parser (Span × Json) := fun rest => do
  let (name, rest) ← parseString rest
  let rest := skipBlanks rest
  if rest.get 0 != ':' then expected "`:`" rest
  let (found, rest) ← value (skipBlanks (rest.drop 1))
  return ((name, found), rest)

def parseValue (depth : Nat) (start : Span) : Read (Json × Span) :=
  let giving {α : Type} (make : α → Json) (parser : Parser α) := (parser start).map (.map make id)
  match depth, start.get 0 with
  | 0, _ => start.fail s!"lists and objects are nested more than {maxDepth} deep"
  | depth + 1, '[' => giving (.list start) (parseItems (parseValue depth) ']')
  | depth + 1, '{' => giving (.object start) (parseItems (parseField (parseValue depth)) '}')
  | _, '"' => giving .string parseString
  | _, _ => giving .word parseWord

def parse (text : ByteArray) : Read Json := do
  let (value, rest) ← parseValue maxDepth (skipBlanks (.of text))
  if !(skipBlanks rest).isEmpty then expected "the end of the file" (skipBlanks rest)
  return value

end Json
end Checker
