import Flow.Meaning.Matchings
import Flow.Meaning.MaxFlow
import Flow.Meaning.Paths
import Flow.Meaning.Transport
/-! # A right certificate makes its claim true, for every question and every outcome -/
namespace Flow
variable {G : Network} {q : Question} {x y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat}

theorem ProvesOptimal.meaning (h : ProvesOptimal G q x y side level objective) :
    HasOptimum G x objective q := by
  have wellPosed := h.admits.wellPosed
  cases q with
  | balanced =>
    have := h.with_gains rfl
    rw [admits_balanced wellPosed] at this
    exact ⟨this, h.objective⟩
  | atMost => exact ⟨admits_atMost wellPosed ▸ h.with_gains rfl, h.objective⟩
  | mostShipped => exact ⟨h.mostShipped, h.objective⟩
  | maxFlow => exact ⟨h.maxFlow, h.objective⟩
  | shortestPaths => exact h.shortestPaths
  | assignment => exact ⟨h.assignment, h.objective⟩
  | mostMatched => exact ⟨h.mostMatched, h.objective⟩

theorem ProvesInfeasible.meaning (h : ProvesInfeasible G q y) : IsInfeasible G q := by
  have none := h.admits_none
  cases q with
  | balanced => rwa [admits_balanced h.wellPosed] at none
  | atMost => rwa [admits_atMost h.wellPosed] at none
  | mostShipped => rwa [admits_mostShipped h.wellPosed] at none
  | maxFlow => rwa [admits_maxFlow h.wellPosed] at none
  | shortestPaths => exact h.notPaths _ _ rfl
  | assignment => rwa [admits_assignment h.wellPosed] at none
  | mostMatched => exact h.mostMatched

theorem ProvesUnbounded.meaning (h : ProvesUnbounded G q x ray) : IsUnbounded G q := by
  have wellPosed := h.admits.wellPosed
  cases q with
  | balanced =>
    have := h.with_gains rfl
    rwa [admits_balanced wellPosed] at this
  | atMost =>
    have := h.with_gains rfl
    rwa [admits_atMost wellPosed] at this
  | mostShipped => exact h.mostShipped
  | maxFlow => exact h.maxFlow
  | shortestPaths => exact h.shortestPaths
  | assignment left | mostMatched left =>
    exact h.not_bipartite (left := left) wellPosed.arcs h.nodes (h.saves (by simp))

end Flow
