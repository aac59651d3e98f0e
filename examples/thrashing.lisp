; The thrashing that Baker predicts: two processes, far apart in the tree, take turns.
; Compare the links reversed under  --stats --binding continuous  and  --stats.

(DE DESCEND (DEPTH)
  (COND ((ZEROP DEPTH) (TAKE-TURNS 1000))
        (T (DESCEND (SUB1 DEPTH)))))

(DE TAKE-TURNS (N)
  (PROG ()
   L  (COND ((ZEROP N) (RETURN 'DONE)))
      (YIELD)
      (SETQ N (SUB1 N))
      (GO L)))

(MAPCAR (LIST (FORK (DESCEND 500)) (FORK (DESCEND 500))) 'JOIN)
