-- Which excluded pivot-minors have the fewest edges for their size?
SELECT name, vertices, edges, graph6
FROM (SELECT *, rank() OVER (PARTITION BY vertices ORDER BY edges) AS place FROM excluded_pivot_minors)
WHERE place = 1
ORDER BY vertices, graph6;
