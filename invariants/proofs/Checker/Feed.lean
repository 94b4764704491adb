import Checker.Check
import Checker.Hints
import Flow.Meaning.Sources
/-!
# Paths from several sources

They are judged on `Network.fed`, as paths from its feed. `Flow.nearest_of_fed` proves that the
distances are then those from the nearest source. An answer has no numbers for the feed and its
arcs, so those are worked out here. They are judged like the rest.
-/
namespace Checker
open Flow

variable (G : Network) (sources : Array Nat)

/-- Each source keeps one unit, and the feed brings it that and what it sends on. -/
def fedFlow (flow : Array Rat) : Array Rat :=
  let nets := (netsOf G (entry flow)).values
  flow ++ sources.map (entry nets · + 1)

def Outcome.fed : Outcome → Outcome
  | .optimal flow potentials objective =>
    let highest := (sources.toList.map (entry potentials)).max?.getD 0
    .optimal (fedFlow G sources flow) (potentials.push highest) objective
  | .infeasible multipliers => .infeasible (multipliers.push 0)
  | .unbounded flow ray => .unbounded (fedFlow G sources flow) (ray ++ sources.map fun _ => 0)

/-- A source with no parent has the feed. -/
def Detail.fed : Detail → Except Refusal Detail
  | .paths distances parents parentArcs => do
    if parentArcs.any (·.any (· ≥ G.arcs)) then
      throw ⟨.whole, "`parent_arcs` has an arc that the problem has not"⟩
    let mut (parents, parentArcs) := (parents, parentArcs)
    for source in sources, a in [G.arcs:G.arcs + sources.size] do
      if (entry? parents source).isNone && (entry? parentArcs source).isNone then
        parents := parents.setIfInBounds source (some G.nodes)
        parentArcs := parentArcs.setIfInBounds source (some a)
    return .paths (distances.push (some 0)) (parents.push none) (parentArcs.push none)
  | other => pure other

def Answer.fed (answer : Answer) : Except Refusal Answer :=
  return ⟨answer.outcome.fed G sources, ← answer.details.mapM (·.fed G sources)⟩

end Checker
