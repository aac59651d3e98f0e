; EVAL of a million freshly built calls, and of a million freshly built conditionals.
(DE RUN (K) (PROG (S) (SETQ S 0) L (COND ((ZEROP K) (RETURN S)))
  (SETQ S (EVAL (LIST 'PLUS S (LIST 'TIMES 2 'Y)) (LIST (CONS 'Y K))))
  (SETQ S (EVAL (LIST 'COND (LIST (LIST 'MINUSP S) 0) (LIST T (LIST 'SUB1 S))) NIL))
  (SETQ K (SUB1 K)) (GO L)))
(RUN 1000000)
