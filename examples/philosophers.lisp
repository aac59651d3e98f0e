; Three philosophers, each of whom takes the left fork and then the right.
; On some schedules they starve: lisp15 -q --explore 100 examples/philosophers.lisp

(DE DINE (FIRST SECOND) (P FIRST) (P SECOND) (V SECOND) (V FIRST) 'FED)

(DE DINNER (A B C)
  (MAPCAR (LIST (FORK (DINE A B)) (FORK (DINE B C)) (FORK (DINE C A))) 'JOIN))

(PRINT (DINNER (SEMAPHORE 1) (SEMAPHORE 1) (SEMAPHORE 1)))
