import Checker.Dimacs
import Checker.Hints
/-! # The command line, and the question that it asks of a problem -/
namespace Checker
open Flow

def usage := "\
Usage: check-answer PROBLEM ANSWER.json [OPTIONS]

Judges an exact JSON answer of clusterflow to a DIMACS problem: `p min`, `p gmin`, `p max`, `p asn`
or `p sp`. Give it those of these options that the problem was solved with:

  --source ID        The source of shortest paths [default: 1]
  --maximize         The assignment is to have the greatest cost
  --partial          The assignment is to match as many pairs as can be matched
  --supplies RULE    exact, at-most or max-flow [default: exact]

Exit status: 0 accepted, 1 refused, 2 bad input or usage"

inductive Supplies
  | exact | atMost | maxFlow
  deriving DecidableEq

structure Options where
  files : Array String := #[]
  source : Option Nat := none
  maximize := false
  isPartial := false
  supplies := Supplies.exact

def Options.parse (options : Options) : List String → Except String Options
  | [] => pure options
  | "--maximize" :: rest => parse { options with maximize := true } rest
  | "--partial" :: rest => parse { options with isPartial := true } rest
  | "--supplies" :: "exact" :: rest => parse { options with supplies := .exact } rest
  | "--supplies" :: "at-most" :: rest => parse { options with supplies := .atMost } rest
  | "--supplies" :: "max-flow" :: rest => parse { options with supplies := .maxFlow } rest
  | "--supplies" :: _ => throw "`--supplies` takes exact, at-most or max-flow"
  | "--source" :: id :: rest =>
    if id.isNat then parse { options with source := id.toNat? } rest
    else throw "`--source` takes the id of a node"
  | ["--source"] => throw "`--source` takes the id of a node"
  | word :: rest =>
    if word.startsWith "-" then throw s!"unknown option {(Span.of word.toUTF8).quoted}"
    else parse { options with files := options.files.push word } rest

def Options.checkSuits (options : Options) (problem : Dimacs.Problem) : Except String Unit := do
  if options.source.isSome && problem.header.kind != .sp then
    throw "only a `p sp` problem takes `--source`"
  if (options.maximize || options.isPartial) && problem.header.kind != .asn then
    throw "only a `p asn` problem takes `--maximize` or `--partial`"
  if options.supplies != .exact && !problem.hasSupplies then
    throw "only a `p min` or `p gmin` problem takes `--supplies`"
  if options.supplies = .maxFlow && problem.hasGains then
    throw "a problem with gains cannot take `--supplies max-flow`"

def Options.sourceIn (options : Options) (problem : Dimacs.Problem) : Except String Nat := do
  let nodes := problem.header.nodes
  -- The only node of a file may be 0.
  let id := options.source.getD (if nodes = 1 then problem.firstId else 1)
  if id < problem.firstId || id ≥ problem.firstId + nodes then
    throw s!"the problem has no node {id} to be the source"
  return id - problem.firstId

def Options.question (options : Options) (problem : Dimacs.Problem) : Except String Question := do
  options.checkSuits problem
  match problem.header.kind with
  | .min | .gmin =>
    return match options.supplies with
      | .exact => .balanced
      | .atMost => .atMost
      | .maxFlow => .mostShipped
  | .max => return .maxFlow (problem.stated.idxOf (some 1)) (problem.stated.idxOf (some (-1)))
  | .sp =>
    let source ← options.sourceIn problem
    return .shortestPaths source (Hints.marked (Hints.reached problem.network source))
  | .asn =>
    let left v := (entry? problem.stated v).isSome
    if options.isPartial then return .mostMatched left options.maximize
    return .assignment left options.maximize

end Checker
