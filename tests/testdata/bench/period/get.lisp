; Five million GETs, and as many changes to the property list of the function that makes them.
(DEFLIST '((RUN 0)) 'COUNTER)
(DEFLIST '((RUN RED)) 'COLOR)
(DE RUN (K) (PROG () L (COND ((ZEROP K) (RETURN (GET 'RUN 'COUNTER))))
  (RPLACA (PROP 'RUN 'COUNTER NIL) (ADD1 (GET 'RUN 'COUNTER))) (SETQ K (SUB1 K)) (GO L)))
(RUN 5000000)
