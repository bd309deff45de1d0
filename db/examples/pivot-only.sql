-- Which excluded pivot-minors are not excluded vertex-minors, and what do they contain?
SELECT name, vertices, edges, graph6, contains
FROM excluded_pivot_minors
WHERE vertex_minor IS NULL
ORDER BY vertices, edges, graph6;
