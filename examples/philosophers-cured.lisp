; The cure for the philosophers: all take the forks in one order, A before B before C.
; No circle of waiting can form, and --explore finds a single outcome.

(DE DINE (FIRST SECOND) (P FIRST) (P SECOND) (V SECOND) (V FIRST) 'FED)

(DE DINNER (A B C)
  (MAPCAR (LIST (FORK (DINE A B)) (FORK (DINE B C)) (FORK (DINE A C))) 'JOIN))

(PRINT (DINNER (SEMAPHORE 1) (SEMAPHORE 1) (SEMAPHORE 1)))
