import Checker.Check
/-! # Stretches of a file, and what can go wrong in reading one -/
namespace Checker

inductive Fault
  /-- The file cannot be used. The `offset` counts bytes. -/
  | unusable (offset : Nat) (cause : String)
  /-- The answer can be read, but is no answer to the problem. -/
  | refused (refusal : Refusal)

abbrev Read := Except Fault

/-- The bytes of `text` from `start` up to `stop`. -/
structure Span where
  text : ByteArray
  (start stop : Nat)

namespace Span

def of (text : ByteArray) : Span := ⟨text, 0, text.size⟩

variable (span : Span)

@[inline] def size : Nat := span.stop - span.start

@[inline] def isEmpty : Bool := span.stop ≤ span.start

/-- A byte as a character, or NUL past the end. -/
@[inline] def get (i : Nat) : Char :=
  if inside : span.start + i < span.stop ∧ span.start + i < span.text.size then
    Char.ofUInt8 (span.text[span.start + i]'inside.2)
  else '\x00'

@[inline] def take (count : Nat) : Span := { span with stop := min span.stop (span.start + count) }

@[inline] def drop (count : Nat) : Span := { span with start := min span.stop (span.start + count) }

/-- How many bytes at the start are `wanted`, if the first `known` are. -/
@[specialize] def countWhile (span : Span) (wanted : Char → Bool) (known := 0) : Nat :=
  if known < span.size then
    if wanted (span.get known) then countWhile span wanted (known + 1) else known
  else known
termination_by span.size - known

@[inline] def takeWhile (wanted : Char → Bool) : Span := span.take (span.countWhile wanted)

@[inline] def dropWhile (wanted : Char → Bool) : Span := span.drop (span.countWhile wanted)

/-- What is before the first separator, and what is after it if there is one. -/
@[inline] def cutAt (separates : Char → Bool) : Span × Option Span :=
  let before := span.countWhile (!separates ·)
  (span.take before, if before < span.size then some (span.drop (before + 1)) else none)

def spells (word : String) : Bool :=
  span.size == word.utf8ByteSize && span.text.extract span.start span.stop == word.toUTF8

/-- The `word` is in lower case, and the span in either. -/
def spellsCaseless (word : String) : Bool :=
  span.size == word.utf8ByteSize &&
    span.size.all fun i _ => (span.get i).toLower == (of word.toUTF8).get i

/-- For a message: cut short, and with `?` for all but printable ASCII. -/
def quoted : String :=
  let printable (byte : Char) := if ' ' ≤ byte && byte ≤ '~' then byte else '?'
  let shown := String.ofList ((List.range (min span.size 40)).map (printable ∘ span.get))
  if span.size > 40 then s!"`{shown}...`" else s!"`{shown}`"

def fail {α : Type} (cause : String) : Read α := throw (.unusable span.start cause)

end Span

/-- The line that a byte is on, from 1. A line ends with LF, CR LF or CR. -/
def lineOf (text : ByteArray) (offset : Nat) : Nat :=
  let all := Span.of text
  offset.fold (init := 1) fun i _ line =>
    if all.get i == '\n' || (all.get i == '\r' && all.get (i + 1) != '\n') then line + 1 else line

/-- Surrogates become NUL, which no number or keyword has. -/
def fromUtf16 (bytes : Span) (isBigEndian : Bool) : ByteArray :=
  String.toUTF8 <| (bytes.size / 2).fold (init := "") fun i _ text =>
    let first := (bytes.get (2 * i)).toNat
    let second := (bytes.get (2 * i + 1)).toNat
    text.push (.ofNat (if isBigEndian then 256 * first + second else 256 * second + first))

/-- A file as UTF-8, with no byte-order mark. -/
def decode (file : ByteArray) : Read ByteArray :=
  let all := Span.of file
  match all.get 0, all.get 1, all.get 2 with
  | '\xef', '\xbb', '\xbf' => pure (file.extract 3 file.size)
  | '\xff', '\xfe', _ => pure (fromUtf16 (all.drop 2) (isBigEndian := false))
  | '\xfe', '\xff', _ => pure (fromUtf16 (all.drop 2) (isBigEndian := true))
  | '\x1f', '\x8b', _ => all.fail "the file is compressed with gzip; unpack it first"
  | _, _, _ => pure file

end Checker
