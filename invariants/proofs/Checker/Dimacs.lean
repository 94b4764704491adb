import Checker.Numbers
import Flow.Specification
/-! # DIMACS problem files, as `docs/formats.md` describes them -/
namespace Checker.Dimacs
open Flow

def maxNodes := 2 ^ 28
def maxArcs := 2 ^ 30
def maxUnmentionedNodes := 2 ^ 20
def maxLineBytes := 2 ^ 20
def maxDenominatorBitsWithoutGains := 2 ^ 17

inductive Kind
  | min | gmin | max | asn | sp
  deriving DecidableEq

/-- A line that is no comment. Its `letter` is its first field, and the `fields` are the others. -/
structure Line where
  letter : Span
  fields : List Span

structure Header where
  line : Span
  kind : Kind
  (nodes arcs : Nat)

/-- What the `n` line of a node states: its supply, 1 for a source or a left node, -1 for a sink. -/
structure NodeLine where
  line : Span
  id : Nat
  stated : Rat

/-- The ends of the arc are still the file's ids. -/
structure ArcLine where
  line : Span
  arc : Arc

/-- Nodes count from 0 here. In the file they count from `firstId`. -/
structure Problem where
  header : Header
  firstId : Nat
  stated : Array (Option Rat)
  arcs : Array Arc

/-! ## Lines and fields -/

def isBlank (byte : Char) : Bool := byte == ' ' || byte == '\t' || byte == '\x0c'

def fieldsOf (line : Span) : List Span := Id.run do
  let mut rest := line.takeWhile (· != '#')
  let mut fields := []
  for _ in [:line.size] do
    rest := rest.dropWhile isBlank
    if rest.isEmpty then break
    let field := rest.takeWhile (!isBlank ·)
    fields := field :: fields
    rest := rest.drop field.size
  return fields.reverse

/-- `none` is a blank line, a comment, or the mark with which DOS ends a file. -/
def readLine (line : Span) : Read (Option Line) := do
  if line.size > maxLineBytes then line.fail s!"the line is longer than {maxLineBytes} bytes"
  let letter :: fields := fieldsOf line | return none
  if (letter.get 0).toLower == 'c' || letter.spells "\x1a" then return none
  if letter.size > 1 || !(letter.get 0).toLower matches 'p' | 'n' | 'a' then
    letter.fail s!"unknown line {letter.quoted}; a line starts with `p`, `n`, `a` or `c`"
  return some { letter, fields := fields.takeWhile (!·.spells "c") }

def Line.misshapen {α : Type} (line : Line) (form : String) : Read α :=
  line.letter.fail s!"wrong number of fields: found {line.fields.length + 1}, but expected `{form}`"

def readHeader (line : Line) : Read Header := do
  let [word, nodes, arcs] := line.fields | line.misshapen "p KIND NODES ARCS"
  let kinds := [("min", Kind.min), ("gmin", .gmin), ("max", .max), ("asn", .asn), ("sp", .sp)]
  let some (_, kind) := kinds.find? (word.spellsCaseless ·.1)
    | word.fail s!"the kind {word.quoted} is none of min, gmin, max, asn and sp"
  let count (what : String) (limit : Nat) (field : Span) : Read Nat := do
    let count ← readNatural what field
    if count > limit then field.fail s!"{what} {count} is above the limit of {limit}"
    return count
  return { line := line.letter, kind, nodes := ← count "the node count" maxNodes nodes,
           arcs := ← count "the arc count" maxArcs arcs }

def number := readNumber maxProblemDigits

def readId := readNatural "node id"

def readNode (kind : Kind) (line : Line) : Read NodeLine := do
  let node (id : Span) (stated : Rat) : Read NodeLine := return ⟨line.letter, ← readId id, stated⟩
  match kind, line.fields with
  | .min, [id, supply] | .gmin, [id, supply] => node id (← number "supply" supply)
  | .max, [id, role] =>
    if role.spellsCaseless "s" then node id 1
    else if role.spellsCaseless "t" then node id (-1)
    else role.fail s!"{role.quoted} is neither `s` nor `t`"
  | .asn, [id] => node id 1
  | .min, _ | .gmin, _ => line.misshapen "n ID SUPPLY"
  | .max, _ => line.misshapen "n ID s|t"
  | .asn, _ => line.misshapen "n ID"
  | .sp, _ => line.letter.fail "a `p sp` file has no `n` lines; give its source with `--source`"

def isInfinity (field : Span) : Bool :=
  let word := if field.get 0 == '+' then field.drop 1 else field
  !(word.get 0).isDigit && ["inf", "infinity", "unlimited", "∞"].any word.spellsCaseless

def readCapacity (lower : Rat) (field : Span) : Read (Option Rat) := do
  if isInfinity field then return none
  let capacity ← number "capacity" field
  if lower ≤ capacity then return some capacity
  if lower = 0 then return none
  field.fail s!"capacity {field.quoted} is below the lower bound {brief lower}"

def readGain (field : Span) : Read Rat := do
  let gain ← number "gain" field
  if gain ≤ 0 then field.fail s!"gain {field.quoted} is not positive"
  return gain

def freeArc : Arc := { tail := 0, head := 0, lower := 0, capacity := none, cost := 0, gain := 1 }

def readArc (kind : Kind) (line : Line) : Read Arc := do
  let between (tail head : Span) : Read Arc :=
    return { freeArc with tail := ← readId tail, head := ← readId head }
  let bounded (tail head lower capacity cost : Span) : Read Arc := do
    let arc ← between tail head
    let lower ← number "lower bound" lower
    let capacity ← readCapacity lower capacity
    return { arc with lower, capacity, cost := ← number "cost" cost }
  match kind, line.fields with
  | .min, [tail, head, lower, capacity, cost] => bounded tail head lower capacity cost
  | .gmin, [tail, head, lower, capacity, cost, gain] =>
    return { ← bounded tail head lower capacity cost with gain := ← readGain gain }
  | .max, [tail, head, capacity] =>
    return { ← between tail head with capacity := ← readCapacity 0 capacity }
  | .asn, [tail, head, cost] | .sp, [tail, head, cost] =>
    return { ← between tail head with cost := ← number "cost" cost }
  | .min, _ => line.misshapen "a FROM TO LOW CAP COST"
  | .gmin, _ => line.misshapen "a FROM TO LOW CAP COST GAIN"
  | .max, _ => line.misshapen "a FROM TO CAP"
  | .asn, _ => line.misshapen "a LEFT RIGHT COST"
  | .sp, _ => line.misshapen "a FROM TO LENGTH"

/-! ## The whole file -/

structure Lines where
  header : Header
  nodes : Array NodeLine
  arcs : Array ArcLine

def readLines (text : ByteArray) : Read Lines := do
  let mut rest := Span.of text
  let mut header? : Option Header := none
  let mut nodes := #[]
  let mut arcs := #[]
  for _ in [:text.size] do
    if rest.isEmpty then break
    let whole := rest.takeWhile fun byte => byte != '\n' && byte != '\r'
    rest := rest.drop (whole.size + 1)
    let some line ← readLine whole | continue
    match (line.letter.get 0).toLower, header? with
    | 'p', none => header? := some (← readHeader line)
    | 'p', some _ => whole.fail "a second `p` line"
    | _, none => whole.fail "missing `p` line: `p KIND NODES ARCS` must come first"
    | 'n', some header => nodes := nodes.push (← readNode header.kind line)
    | _, some header => arcs := arcs.push ⟨line.letter, ← readArc header.kind line⟩
  let some header := header? | (Span.of text).fail "missing `p` line"
  return { header, nodes, arcs }

def Lines.checkCounts (lines : Lines) : Read Unit := do
  let { line, nodes, arcs, .. } := lines.header
  if lines.arcs.size != arcs then
    line.fail s!"the header declares {arcs} arcs, but the file has {lines.arcs.size}"
  if nodes > 2 * arcs + lines.nodes.size + maxUnmentionedNodes then
    line.fail s!"the header declares {nodes} nodes, and no line mentions most of them"

def Lines.firstId (lines : Lines) : Nat :=
  let hasZero := lines.nodes.any (·.id == 0) || lines.arcs.any fun { arc, .. } =>
    arc.tail == 0 || arc.head == 0
  if hasZero then 0 else 1

def Header.node (header : Header) (firstId : Nat) (line : Span) (id : Nat) : Read Nat :=
  if id < firstId + header.nodes then pure (id - firstId)
  else line.fail s!"node id {id} is out of range: there are {header.nodes} nodes, from {firstId} up"

def Lines.stated (lines : Lines) (firstId : Nat) : Read (Array (Option Rat)) := do
  let mut byNode := Array.replicate lines.header.nodes none
  for { line, id, stated } in lines.nodes do
    let v ← lines.header.node firstId line id
    if (byNode.getD v none).isSome then line.fail s!"a second `n` line for node {id}"
    byNode := byNode.setIfInBounds v (some stated)
  return byNode

/-- A `p max` file has one source and one sink. -/
def Lines.checkTerminal (lines : Lines) (role : String) (stated : Rat) : Read Unit :=
  match (lines.nodes.filter (·.stated == stated)).toList with
  | [] => lines.header.line.fail s!"the problem has no {role}"
  | [_] => pure ()
  | _ :: second :: _ => second.line.fail s!"two {role}s"

def Problem.hasGains (problem : Problem) : Bool := problem.arcs.any (·.gain != 1)

def Problem.limitDenominators (problem : Problem) : Read Unit := do
  let bits := if problem.hasGains then maxDenominatorBits else maxDenominatorBitsWithoutGains
  let limit what := limitDenominator what bits problem.header.line.start
  let bounds := problem.arcs.map (·.lower) ++ problem.arcs.filterMap (·.capacity)
  limit "the costs" (problem.arcs.map (·.cost))
  limit "the supplies and bounds" (problem.stated.filterMap id ++ bounds)
  limit "the gains" (problem.arcs.map (·.gain))

def read (text : ByteArray) : Read Problem := do
  let lines ← readLines text
  lines.checkCounts
  let header := lines.header
  let firstId := lines.firstId
  let stated ← lines.stated firstId
  if header.kind = .max then
    lines.checkTerminal "source" 1
    lines.checkTerminal "sink" (-1)
  let isLeft (v : Nat) := (stated.getD v none).isSome
  let arcs ← lines.arcs.mapM fun { line, arc } => do
    let tail ← header.node firstId line arc.tail
    let head ← header.node firstId line arc.head
    if header.kind = .asn && (!isLeft tail || isLeft head) then
      line.fail "the arc does not lead from a left node, which has an `n` line, to a right one"
    return { arc with tail, head }
  let problem : Problem := { header, firstId, stated, arcs }
  problem.limitDenominators
  return problem

def Problem.hasSupplies (problem : Problem) : Bool := problem.header.kind matches .min | .gmin

def Problem.network (problem : Problem) : Network where
  nodes := problem.header.nodes
  arcs := problem.arcs.size
  arc a := problem.arcs.getD a freeArc
  supply v := if problem.hasSupplies then (problem.stated.getD v none).getD 0 else 0
  free _ := false

end Checker.Dimacs
