-- Where did the CPU time go?
SELECT task, sum(chunks_done) AS chunks, round(sum(cpu_seconds), 1) AS cpu_seconds,
       round(100 * sum(cpu_seconds) / (SELECT sum(cpu_seconds) FROM stage_times), 1) AS percent
FROM stage_times
GROUP BY task
ORDER BY sum(cpu_seconds) DESC;
