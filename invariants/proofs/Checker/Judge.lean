import Checker.Details
/-! # The verdict on an answer: first its certificate, then each detail -/
namespace Checker
open Flow

variable (G : Network) (q : Question)

/-- The outcome comes with a right certificate. -/
def Outcome.IsCertified : Outcome → Prop
  | .optimal flow potentials objective =>
    ∃ side level, ProvesOptimal G q (entry flow) (entry potentials) side level objective
  | .infeasible multipliers => ProvesInfeasible G q (entry multipliers)
  | .unbounded flow ray => ProvesUnbounded G q (entry flow) (entry ray)

def checkOutcome : (outcome : Outcome) → Check (outcome.IsCertified G q)
  | .optimal flow potentials objective => do
    checkLength "flow" flow G.arcs "arcs"
    checkLength "potentials" potentials G.nodes "nodes"
    checkOptimal G q (entry flow) (entry potentials) objective
  | .infeasible multipliers => do
    checkLength "multipliers" multipliers G.nodes "nodes"
    checkInfeasible G q (entry multipliers)
  | .unbounded flow ray => do
    checkLength "flow" flow G.arcs "arcs"
    checkLength "ray" ray G.arcs "arcs"
    checkUnbounded G q (entry flow) (entry ray)

/-- The fields of a JSON answer that state it. -/
def Detail.fields : Detail → String
  | .shortfall _ => "`shortfall`"
  | .shipped _ => "`shipped`"
  | .cut .. => "`cut`, `cut_arcs`"
  | .paths .. => "`distances`, `parents`, `parent_arcs`"
  | .negativeCycle _ => "`negative_cycle`"
  | .matching _ => "`matching`"
  | .crowded .. => "`crowded`, `partners`"

def checkDetail (outcome : Outcome) (certified : outcome.IsCertified G q) (detail : Detail) :
    Check (detail.IsTrue G q outcome) :=
  match detail, q, outcome, certified with
  | .shortfall amount, q, .infeasible multipliers, _ =>
    (checkAmount "shortfall" amount (shortfallOf G q (entry multipliers))).imp
      (by simp [Detail.IsTrue])
  | .shipped amount, .balanced, .optimal flow .., _
  | .shipped amount, .atMost, .optimal flow .., _
  | .shipped amount, .balancedProfit, .optimal flow .., _
  | .shipped amount, .atMostProfit, .optimal flow .., _
  | .shipped amount, .mostShippedProfit, .optimal flow .., _
  | .shipped amount, .mostShipped, .optimal flow .., _ =>
    (checkAmount "shipped" amount (shippedOf G (entry flow))).imp (·.trans (shippedOf_eq ..))
  | .cut nodes arcs, .maxFlow .., .optimal flow .., certified =>
    checkCut G (entry flow) (certified.elim fun _ ⟨_, optimal⟩ => optimal.admits) nodes arcs
  | .paths distances parents parentArcs, .shortestPaths source _, .optimal .., _ =>
    checkPaths G source distances parents parentArcs
  | .negativeCycle arcs, .shortestPaths _ reached, .unbounded .., certified =>
    checkCycle G reached ⟨_, ProvesUnbounded.admits certified⟩ arcs
  | .matching pairs, .assignment .., .optimal flow .., _
  | .matching pairs, .limited .., .optimal flow .., _
  | .matching pairs, .mostMatched .., .optimal flow .., _ => checkMatching G (entry flow) pairs
  | .crowded nodes partners, .assignment left most _, .infeasible _, _ => do
    let ⟨single⟩ ← every G.nodes fun v _ =>
      require (most v = 1) (.node v) "`crowded` is judged only where each node has one partner"
    let ⟨crowded⟩ ← checkCrowded G left nodes partners
    return ⟨single, crowded⟩
  | detail, _, _, _ =>
    throw ⟨.whole, s!"it has {detail.fields}, which this problem and status do not have"⟩

def checkAnswer (answer : Answer) :
    Check (answer.outcome.IsCertified G q ∧
      ∀ detail ∈ answer.details, detail.IsTrue G q answer.outcome) := do
  let ⟨certified⟩ ← checkOutcome G q answer.outcome
  let ⟨details⟩ ← every (p := fun i => ∀ _ : i < answer.details.size,
      answer.details[i].IsTrue G q answer.outcome) answer.details.size
    fun i _ => (checkDetail G q answer.outcome certified answer.details[i]).imp fun holds _ => holds
  return ⟨certified, fun _ stated => by
    obtain ⟨i, inside, rfl⟩ := Array.getElem_of_mem stated
    exact details i inside inside⟩

/-- The command accepts an answer only if this gives `.ok ()`. -/
def judge (answer : Answer) : Except Refusal Unit := (checkAnswer G q answer).map fun _ => ()

end Checker
