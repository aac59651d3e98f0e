; A painter works in a RED house, while
; the main process goes into a BLUE room.
(DE HOUSE (THING HUE)
  (JOIN (PROG1 (FORK (PAINTER 'DOOR))
               (ROOM 'BLUE))))

(DE PAINTER (THING)
  (YIELD)
  (LIST HUE THING))

(DE ROOM (HUE) (LOOK 'BED))

(DE LOOK (THING)
  (YIELD)
  (SHALLOW))

(HOUSE 'ROOF 'RED)
