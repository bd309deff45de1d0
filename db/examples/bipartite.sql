-- Which excluded pivot-minors are bipartite?
-- Pivoting keeps a graph bipartite, and these are the fundamental graphs of binary matroids.
SELECT name, vertices, edges, graph6
FROM excluded_pivot_minors
WHERE bipartite
ORDER BY vertices, edges, graph6;
