; Two million calls of a FEXPR that evaluates two of its arguments.
(DF CHOOSE (L A) (COND ((EVAL (CAR L) A) (EVAL (CADR L) A)) (T (EVAL (CADDR L) A))))
(DE RUN (K) (PROG (S) (SETQ S 0) L (COND ((ZEROP K) (RETURN S)))
  (SETQ S (CHOOSE (ZEROP (REMAINDER K 2)) (PLUS S K) (SUB1 S))) (SETQ K (SUB1 K)) (GO L)))
(RUN 2000000)
