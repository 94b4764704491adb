import Flow.Meaning.Matchings
import Flow.Meaning.MaxFlow
import Flow.Meaning.Paths
import Flow.Meaning.Profits
import Flow.Meaning.Transport
/-! # A right certificate makes its claim true, for every question and every outcome -/
namespace Flow
variable {G : Network} {q : Question} {x y ray : Nat → Rat} {side : Nat → Bool}
  {level objective : Rat}

theorem ProvesOptimal.meaning (h : ProvesOptimal G q x y side level objective) :
    HasOptimum G x objective q := by
  cases q with
  | balanced => exact ⟨h.balanced, h.objective⟩
  | atMost => exact ⟨h.atMost, h.objective⟩
  | mostShipped => exact ⟨h.mostShipped, h.objective⟩
  | balancedProfit => exact ⟨dearest (h.mirrored .balanced).balanced, h.objective⟩
  | atMostProfit => exact ⟨dearest (h.mirrored .atMost).atMost, h.objective⟩
  | mostShippedProfit => exact ⟨dearest (h.mirrored .mostShipped).mostShipped, h.objective⟩
  | maxFlow => exact ⟨h.maxFlow, h.objective⟩
  | shortestPaths => exact h.shortestPaths
  | assignment => exact ⟨h.assignment, h.objective⟩
  | mostMatched => exact ⟨h.mostMatched, h.objective⟩
  | limited => exact ⟨h.limited, h.objective⟩

theorem ProvesInfeasible.meaning (h : ProvesInfeasible G q y) : IsInfeasible G q := by
  have none := h.admits_none
  cases q with
  | balanced => exact h.balanced
  | atMost => exact h.atMost
  | mostShipped => exact h.mostShipped
  | balancedProfit => exact (h.mirrored .balanced).balanced
  | atMostProfit => exact (h.mirrored .atMost).atMost
  | mostShippedProfit => exact (h.mirrored .mostShipped).mostShipped
  | maxFlow => rwa [admits_maxFlow h.wellPosed] at none
  | shortestPaths => exact h.notPaths _ _ rfl
  | assignment => rwa [admits_assignment h.wellPosed] at none
  | mostMatched => rwa [admits_mostMatched h.wellPosed] at none
  | limited => rwa [admits_limited h.wellPosed] at none

theorem ProvesUnbounded.meaning (h : ProvesUnbounded G q x ray) : IsUnbounded G q := by
  have wellPosed := h.admits.wellPosed
  cases q with
  | balanced => exact h.balanced
  | atMost => exact h.atMost
  | mostShipped => exact h.mostShipped
  | balancedProfit => exact topless (h.mirrored .balanced).balanced
  | atMostProfit => exact topless (h.mirrored .atMost).atMost
  | mostShippedProfit =>
    have ⟨feasible, each⟩ := (h.mirrored .mostShipped).mostShipped
    exact ⟨feasible, fun start ships => topless (each start ships)⟩
  | maxFlow => exact h.maxFlow
  | shortestPaths => exact h.shortestPaths
  | assignment left | mostMatched left | limited left =>
    exact h.not_bipartite (left := left) wellPosed.arcs h.nodes (h.saves (by simp))

end Flow
