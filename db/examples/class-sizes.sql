-- How many graphs, up to isomorphism, are obstructions?
SELECT 'vertex-minors' AS excluded, count(*) AS classes, sum(graphs) AS graphs,
       min(graphs) AS smallest_class, max(graphs) AS largest_class
FROM excluded_vertex_minors
UNION ALL
SELECT 'pivot-minors', count(*), sum(graphs), min(graphs), max(graphs)
FROM excluded_pivot_minors;
