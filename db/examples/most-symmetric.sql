-- Which ten excluded vertex-minors have the most symmetric classes?
SELECT name, vertices, graph6, class_automorphisms, automorphisms
FROM excluded_vertex_minors
ORDER BY class_automorphisms DESC, graph6
LIMIT 10;
