; Two counters, each a closure with a branch of the environment tree to itself.
; SHALLOW moves the root to whichever is running, and no answer changes.

(DE COUNTER (N)
  (FUNCTION (LAMBDA () (SHALLOW) (SETQ N (ADD1 N)))))

(DE DEMO (A B)
  (PRINT (LIST (A) (A) (B) (A)))
  (SHALLOW)
  (SHOWTREE))

(DEMO (COUNTER 0) (COUNTER 100))
