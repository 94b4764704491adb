import Paper.Partition

/-! # Definition 1, word for word

`Restricted` tests connection by counting edges, and tries to combine only neighbours. A partition
that meets the paper's own wording passes those tests, so the bounds hold for it too.
-/

namespace Paper

/-- Conditions 1 to 3, for one set of vertices. -/
structure IsCluster (G : Graph) (z : Nat) (S : Nat → Bool) : Prop where
  small : G.size S ≤ z
  connected : ∀ u < G.vertices, ∀ v < G.vertices, S u → S v → Joined (G.inside S) u v
  narrow : 1 < G.size S → G.boundary S ≤ 2

/-- A partition into clusters, no two of which can be combined into a cluster. -/
structure Definition1 (G : Graph) (z : Nat) (P : Partition) : Prop where
  covers : ∀ v < G.vertices, P.owner v < P.clusters
  nonempty : ∀ c < P.clusters, 0 < G.size (P.cluster c)
  clusters : ∀ c < P.clusters, IsCluster G z (P.cluster c)
  maximal : ∀ a < P.clusters, ∀ b < P.clusters, a ≠ b →
    ¬IsCluster G z fun v => P.cluster a v || P.cluster b v

variable {G : Graph} {z : Nat} {P : Partition}

private theorem IsCluster.size_le {S : Nat → Bool} (cluster : IsCluster G z S) :
    G.size S ≤ (G.inside S).length + 1 := by
  rw [Graph.size, List.countP_eq_length_filter]
  refine length_le_of_joined _ _ (List.nodup_range.filter _) fun u hu v hv => ?_
  rw [List.mem_filter, List.mem_range] at hu hv
  exact cluster.connected u hu.1 v hv.1 hu.2 hv.2

/-- The clusters and the contracted tree each need their share of the edges, and none is spare. -/
private theorem Definition1.inside_count (tree : G.IsTree) (paper : Definition1 G z P) {c : Nat}
    (hc : c < P.clusters) : (G.inside (P.cluster c)).length + 1 = G.size (P.cluster c) := by
  let spare (c) : Int := (G.inside (P.cluster c)).length + 1 - G.size (P.cluster c)
  have nonneg : ∀ c ∈ List.range P.clusters, 0 ≤ spare c := fun c mem => by
    have := (paper.clusters c (List.mem_range.1 mem)).size_le
    simp only [spare]
    omega
  have total := term_le_sum nonneg (List.mem_range.2 hc)
  have between := length_le_of_joined (G.contract P).edges _ List.nodup_range fun _ ha _ hb =>
    contract_connected tree paper.nonempty (List.mem_range.1 ha) (List.mem_range.1 hb)
  rw [sum_sub, sum_add, sum_sizes paper.covers, sum_const] at total
  rw [List.length_range] at total between
  have := sum_inside paper.covers tree
  have := (paper.clusters c hc).size_le
  have := tree.edge_count
  simp only [spare] at total
  omega

private theorem size_union {a b : Nat} (differ : a ≠ b) :
    G.size (fun v => P.cluster a v || P.cluster b v) =
      G.size (P.cluster a) + G.size (P.cluster b) := by
  simp only [Graph.size, List.countP_eq_length_filter]
  induction List.range G.vertices <;> grind [Partition.cluster]

/-- An edge between two sets is a boundary edge of both, and not of their union. -/
private theorem boundary_union (S S' : Nat → Bool) {e : Nat × Nat} (mem : e ∈ G.edges)
    (first : S e.1 ∧ !S e.2) (second : !S' e.1 ∧ S' e.2) :
    G.boundary (fun v => S v || S' v) + 2 ≤ G.boundary S + G.boundary S' := by
  have rest (edges : List (Nat × Nat)) :
      edges.countP (fun d => (S d.1 || S' d.1) != (S d.2 || S' d.2)) ≤
        edges.countP (fun d => S d.1 != S d.2) + edges.countP (fun d => S' d.1 != S' d.2) := by
    induction edges with
    | nil => simp
    | cons d _ _ =>
      simp only [List.countP_cons]
      cases S d.1 <;> cases S d.2 <;> cases S' d.1 <;> cases S' d.2 <;> simp <;> omega
  have := rest (G.edges.erase e)
  simp only [Graph.boundary, (List.perm_cons_erase mem).countP_eq, List.countP_cons]
  simp at first second
  simp [first, second]
  omega

/-- Two clusters with an edge between them have a connected union. -/
private theorem union_connected {S S' : Nat → Bool} (tree : G.IsTree) (left : IsCluster G z S)
    (right : IsCluster G z S') {e : Nat × Nat} (mem : e ∈ G.edges) (first : S e.1) (second : S' e.2)
    {v : Nat} (hv : v < G.vertices) (member : S v || S' v) :
    Joined (G.inside fun v => S v || S' v) v e.1 := by
  rcases Bool.or_eq_true_iff.1 member with member | member
  · exact (left.connected v hv _ (tree.ends e mem).1 member first).map id
      fun _ _ => .edge (by grind [Graph.inside])
  · refine .trans (v := e.2) ?_ (.symm (.edge (by grind [Graph.inside])))
    exact (right.connected v hv _ (tree.ends e mem).2 member second).map id
      fun _ _ => .edge (by grind [Graph.inside])

/-- **A partition that meets the paper's Definition 1 passes the checker's tests.** -/
theorem restricted_of_definition1 (tree : G.IsTree) (paper : Definition1 G z P) :
    Restricted G z P where
  covers := paper.covers
  small c hc := (paper.clusters c hc).small
  connected _ hc := paper.inside_count tree hc
  narrow c hc := by
    have := paper.nonempty c hc
    have := (paper.clusters c hc).narrow
    omega
  maximal _ joins := by
    obtain ⟨e, mem, differ, rfl⟩ := Graph.mem_contract.1 joins
    intro ⟨small, narrow⟩
    have ha := paper.covers _ (tree.ends e mem).1
    have hb := paper.covers _ (tree.ends e mem).2
    have reach := @union_connected _ _ _ _ tree (paper.clusters _ ha) (paper.clusters _ hb) e mem
      (by simp [Partition.cluster]) (by simp [Partition.cluster])
    have boundary := boundary_union (P.cluster (P.owner e.1)) (P.cluster (P.owner e.2)) mem
      (by grind [Partition.cluster]) (by grind [Partition.cluster])
    exact paper.maximal _ ha _ hb differ {
      small := size_union differ ▸ small
      connected := fun _ hu _ hv in_u in_v => (reach hu in_u).trans (reach hv in_v).symm
      narrow := fun _ => by dsimp only at narrow; omega }

/-- The hypotheses can be met: a tree of one edge, cut into single vertices. -/
example : Graph.IsBinaryTree ⟨2, [(0, 1)]⟩ ∧ Definition1 ⟨2, [(0, 1)]⟩ 1 ⟨2, id⟩ := by
  refine ⟨by apply Graph.isBinaryTree_of_rank id <;> decide, by decide, by decide, ?_, ?_⟩
  · refine fun c hc => ⟨by decide +revert, fun u _ v _ hu hv => ?_, by decide +revert⟩
    obtain rfl : u = v := by grind [Partition.cluster]
    exact .refl _
  · exact fun a ha b hb differ union => absurd union.small (by clear union; decide +revert)

end Paper
