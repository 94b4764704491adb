import Paper.Tree

/-! # Restricted partitions

Definition 1, as `invariants/src/audit/clustering/partition.rs` checks it. Contracting the clusters of a
binary tree leaves a binary tree, which Definition 2 takes for granted.
-/

namespace Paper

/-- Puts each vertex in a cluster. The clusters are the numbers below `clusters`. -/
structure Partition where
  clusters : Nat
  owner : Nat → Nat

/-- The vertices of a cluster, as a set. -/
def Partition.cluster (P : Partition) (c : Nat) (v : Nat) : Bool := P.owner v == c

namespace Graph

/-- The number of vertices in a set. -/
def size (G : Graph) (S : Nat → Bool) : Nat := (List.range G.vertices).countP S

/-- The edges with both ends in a set. -/
def inside (G : Graph) (S : Nat → Bool) : List (Nat × Nat) :=
  G.edges.filter fun e => S e.1 && S e.2

/-- The number of edges with just one end in a set. -/
def boundary (G : Graph) (S : Nat → Bool) : Nat := G.edges.countP fun e => S e.1 != S e.2

/-- The graph with a vertex for each cluster, and the edges that join different clusters. -/
def contract (G : Graph) (P : Partition) : Graph where
  vertices := P.clusters
  edges := (G.edges.filter fun e => P.owner e.1 != P.owner e.2).map
    fun e => (P.owner e.1, P.owner e.2)

end Graph

/-- `P` is a restricted partition of order `z` of the tree `G`. -/
structure Restricted (G : Graph) (z : Nat) (P : Partition) : Prop where
  covers : ∀ v < G.vertices, P.owner v < P.clusters
  /-- Condition 1. -/
  small : ∀ c < P.clusters, G.size (P.cluster c) ≤ z
  /-- Condition 2: part of a tree is connected when it has one edge fewer than vertices. -/
  connected : ∀ c < P.clusters, (G.inside (P.cluster c)).length + 1 = G.size (P.cluster c)
  /-- Condition 3. -/
  narrow : ∀ c < P.clusters, G.size (P.cluster c) = 1 ∨ G.boundary (P.cluster c) ≤ 2
  /-- Condition 4: the union of two neighbours would break condition 1 or 3. -/
  maximal : ∀ e ∈ (G.contract P).edges,
    ¬(G.size (P.cluster e.1) + G.size (P.cluster e.2) ≤ z ∧
      G.boundary (P.cluster e.1) + G.boundary (P.cluster e.2) - 2 ≤ 2)

variable {G : Graph} {P : Partition} {z : Nat}

theorem Graph.mem_contract {e : Nat × Nat} : e ∈ (G.contract P).edges ↔
    ∃ d ∈ G.edges, P.owner d.1 ≠ P.owner d.2 ∧ (P.owner d.1, P.owner d.2) = e := by
  simp only [contract, List.mem_map, List.mem_filter, bne_iff_ne, and_assoc]

/-- A cluster's degree after contraction is its number of boundary edges. -/
theorem Graph.degree_contract (c : Nat) : (G.contract P).degree c = G.boundary (P.cluster c) := by
  simp only [degree_eq, contract, boundary, List.countP_map, List.countP_filter]
  induction G.edges with
  | nil => rfl
  | cons e _ ih =>
    simp only [List.countP_cons, ← ih]
    grind [Partition.cluster]

section
variable (covers : ∀ v < G.vertices, P.owner v < P.clusters)
include covers

theorem sum_sizes :
    sum (List.range P.clusters) (fun c => (G.size (P.cluster c) : Int)) = G.vertices := by
  have counted := sum_counts (l := List.range G.vertices) fun v mem =>
    covers v (List.mem_range.1 mem)
  rwa [List.length_range] at counted

/-- Each edge is inside one cluster, or survives contraction. -/
theorem sum_inside (tree : G.IsTree) :
    sum (List.range P.clusters) (fun c => ((G.inside (P.cluster c)).length : Int)) +
      (G.contract P).edges.length = G.edges.length := by
  let within := G.edges.filter fun e => P.owner e.1 == P.owner e.2
  have grouped (c) : (G.inside (P.cluster c)).length = within.countP (P.owner ·.1 == c) := by
    simp only [within, Graph.inside, Partition.cluster]
    induction G.edges <;> grind
  have split : within.length + (G.contract P).edges.length = G.edges.length := by
    simp only [within, Graph.contract]
    induction G.edges <;> grind
  simp only [grouped]
  rw [sum_counts (l := within) fun e mem => covers _ (tree.ends e (List.mem_filter.1 mem).1).1]
  omega

end

/-- Contraction keeps a tree connected, if no cluster is empty. -/
theorem contract_connected (tree : G.IsTree) (nonempty : ∀ c < P.clusters, 0 < G.size (P.cluster c))
    {a b : Nat} (ha : a < P.clusters) (hb : b < P.clusters) : Joined (G.contract P).edges a b := by
  have member : ∀ c < P.clusters, ∃ v < G.vertices, P.owner v = c := by
    simpa [Graph.size, Partition.cluster] using nonempty
  obtain ⟨u, hu, rfl⟩ := member a ha
  obtain ⟨v, hv, rfl⟩ := member b hb
  refine (tree.connected u hu v hv).map P.owner fun e mem => ?_
  by_cases same : P.owner e.1 = P.owner e.2
  · exact same ▸ .refl _
  · exact .edge (Graph.mem_contract.2 ⟨e, mem, same, rfl⟩)

/-- A set of one vertex has at most three boundary edges. -/
theorem boundary_single (tree : G.IsBinaryTree) {S : Nat → Bool} (single : G.size S = 1) :
    G.boundary S ≤ 3 := by
  rw [Graph.size, List.countP_eq_length_filter] at single
  obtain ⟨v, only⟩ := List.length_eq_one_iff.1 single
  have members (u) : u < G.vertices ∧ S u ↔ u = v := by
    simpa using congrArg (u ∈ ·) only
  have at_vertex : G.boundary S ≤ G.degree v := by
    have ends := tree.ends
    rw [Graph.degree_eq, Graph.boundary]
    generalize G.edges = edges at ends
    induction edges with
    | nil => simp
    | cons e rest ih =>
      have := ih fun d mem => ends d (List.mem_cons_of_mem _ mem)
      have := ends e List.mem_cons_self
      have := members e.1
      have := members e.2
      clear ih ends members
      grind
  exact Nat.le_trans at_vertex (tree.degree_le v ((members v).2 rfl).1)

theorem Restricted.nonempty (restricted : Restricted G z P) (c : Nat) (hc : c < P.clusters) :
    0 < G.size (P.cluster c) := by
  have := restricted.connected c hc
  omega

/-- **Contracting a restricted partition of a binary tree leaves a binary tree.** -/
theorem contraction_is_binary_tree (tree : G.IsBinaryTree) (restricted : Restricted G z P) :
    (G.contract P).IsBinaryTree where
  ends e joins := by
    obtain ⟨d, mem, _, rfl⟩ := Graph.mem_contract.1 joins
    exact ⟨restricted.covers _ (tree.ends d mem).1, restricted.covers _ (tree.ends d mem).2⟩
  edge_count := by
    have vertices := sum_sizes restricted.covers
    have edges := sum_inside restricted.covers tree.toIsTree
    rw [sum_congr (g := fun c => ((G.inside (P.cluster c)).length : Int) + 1) fun c mem => by
      have := restricted.connected c (List.mem_range.1 mem)
      omega, sum_add, sum_const, List.length_range] at vertices
    have := tree.edge_count
    show _ = P.clusters
    omega
  connected _ ha _ hb := contract_connected tree.toIsTree restricted.nonempty ha hb
  degree_le c hc := by
    rw [Graph.degree_contract]
    rcases restricted.narrow c hc with single | narrow
    · exact boundary_single tree single
    · omega

end Paper
