; COUNTER returns a closure, which uses N later.
(DE COUNTER (N)
  (FUNCTION (LAMBDA () (SETQ N (ADD1 N)))))

(DE TWICE (TICK)
  (LIST (TICK) (TICK)))

(TWICE (COUNTER 10))
