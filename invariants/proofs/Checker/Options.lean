import Checker.Dimacs
import Checker.Feed
/-! # The command line, and the question that it asks of a problem -/
namespace Checker
open Flow

def usage := "\
Usage: check-answer PROBLEM ANSWER.json [OPTIONS]

Judges an exact JSON answer of clusterflow to a DIMACS problem: `p min`, `p gmin`, `p max`, `p asn`
or `p sp`. Give it those of these options that the problem was solved with:

  --source ID        A source of shortest paths; it may be repeated [default: 1]
  --maximize         The flow or the assignment is to have the greatest cost
  --partial          The assignment is to match as many pairs as can be matched
  --cost-limit C     The assignment may have any number of pairs, each measured against C
  --supplies RULE    exact, at-most or max-flow [default: exact]

Exit status: 0 accepted, 1 refused, 2 bad input or usage"

inductive Supplies
  | exact | atMost | maxFlow
  deriving DecidableEq

structure Options where
  files : Array String := #[]
  sources : List Nat := []
  maximize := false
  isPartial := false
  costLimit : Option Rat := none
  supplies := Supplies.exact

def Options.parse (options : Options) : List String → Except String Options
  | [] => pure options
  | "--maximize" :: rest => parse { options with maximize := true } rest
  | "--partial" :: rest => parse { options with isPartial := true } rest
  | "--supplies" :: "exact" :: rest => parse { options with supplies := .exact } rest
  | "--supplies" :: "at-most" :: rest => parse { options with supplies := .atMost } rest
  | "--supplies" :: "max-flow" :: rest => parse { options with supplies := .maxFlow } rest
  | "--supplies" :: _ => throw "`--supplies` takes exact, at-most or max-flow"
  | "--cost-limit" :: number :: rest =>
    match parseNumber maxProblemDigits (Span.of number.toUTF8) with
    | .ok limit => parse { options with costLimit := some limit } rest
    | .error cause => throw s!"the cost limit {(Span.of number.toUTF8).quoted} {cause}"
  | ["--cost-limit"] => throw "`--cost-limit` takes a number"
  | "--source" :: id :: rest =>
    if let some id := id.toNat? then parse { options with sources := options.sources.insert id } rest
    else throw "`--source` takes the id of a node"
  | ["--source"] => throw "`--source` takes the id of a node"
  | word :: rest =>
    if word.startsWith "-" then throw s!"unknown option {(Span.of word.toUTF8).quoted}"
    else parse { options with files := options.files.push word } rest

def Options.checkSuits (options : Options) (problem : Dimacs.Problem) : Except String Unit := do
  if !options.sources.isEmpty && problem.header.kind != .sp then
    throw "only a `p sp` problem takes `--source`"
  if options.maximize && problem.header.kind != .asn && !problem.hasSupplies then
    throw "only a `p asn` problem, or one with supplies, takes `--maximize`"
  if (options.isPartial || options.costLimit.isSome) && problem.header.kind != .asn then
    throw "only a `p asn` problem takes `--partial` or `--cost-limit`"
  if options.isPartial && options.costLimit.isSome then
    throw "an assignment takes `--partial` or `--cost-limit`, and not both"
  if options.supplies != .exact && !problem.hasSupplies then
    throw "only a `p min` or `p gmin` problem takes `--supplies`"
  if options.supplies = .maxFlow && problem.hasGains then
    throw "a problem with gains cannot take `--supplies max-flow`"

def Options.sourcesIn (options : Options) (problem : Dimacs.Problem) : Except String (List Nat) := do
  let nodes := problem.header.nodes
  -- The only node of a file may be 0.
  let usual := if nodes = 1 then problem.firstId else 1
  (if options.sources.isEmpty then [usual] else options.sources).mapM fun id => do
    if id < problem.firstId || id ≥ problem.firstId + nodes then
      throw s!"the problem has no node {id} to be the source"
    return id - problem.firstId

/-- The sources, if there are several. The question is then about the network with their feed. -/
def Options.several (options : Options) (problem : Dimacs.Problem) :
    Except String (Option (Array Nat)) :=
  if options.sources.length ≤ 1 then pure none else (some ·.toArray) <$> options.sourcesIn problem

def Options.question (options : Options) (problem : Dimacs.Problem) : Except String Question := do
  options.checkSuits problem
  match problem.header.kind with
  | .min | .gmin =>
    return match options.supplies, options.maximize with
      | .exact, false => .balanced
      | .atMost, false => .atMost
      | .maxFlow, false => .mostShipped
      | .exact, true => .balancedProfit
      | .atMost, true => .atMostProfit
      | .maxFlow, true => .mostShippedProfit
  | .max => return .maxFlow (problem.stated.idxOf (some 1)) (problem.stated.idxOf (some (-1)))
  | .sp =>
    let G := problem.network
    let (searched, source) := match ← options.sourcesIn problem with
      | [source] => (G, source)
      | sources => (G.fed sources.toArray, G.nodes)
    return .shortestPaths source (Hints.marked (Hints.reached searched source))
  | .asn =>
    let left v := (entry? problem.stated v).isSome
    let one _ := 1
    if let some limit := options.costLimit then return .limited left one options.maximize limit
    if options.isPartial then return .mostMatched left one options.maximize
    return .assignment left one options.maximize

end Checker
