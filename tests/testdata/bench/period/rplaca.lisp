; Ten million RPLACAs of a list that is quoted in the function itself, and as many CSETQs.
(DE RUN (K) (PROG (BOX) (SETQ BOX '(0)) L (COND ((ZEROP K) (RETURN (PLUS TOTAL (CAR BOX)))))
  (RPLACA BOX (ADD1 (CAR BOX))) (CSETQ TOTAL (ADD1 TOTAL)) (SETQ K (SUB1 K)) (GO L)))
(CSETQ TOTAL 0)
(RUN 10000000)
