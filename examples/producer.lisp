; A producer and a consumer, with room for two items between them.

(DE PRODUCE (ITEMS)
  (MAPCAR ITEMS
          (FUNCTION (LAMBDA (ITEM)
            (P ROOM) (P LOCK)
            (SETQ BUFFER (APPEND BUFFER (LIST ITEM)))
            (V LOCK) (V READY)))))

(DE CONSUME ()
  (PROG (ITEM SEEN)
   L  (P READY) (P LOCK)
      (SETQ ITEM (CAR BUFFER))
      (SETQ BUFFER (CDR BUFFER))
      (V LOCK) (V ROOM)
      (COND ((EQ ITEM 'END) (RETURN (REVERSE SEEN))))
      (SETQ SEEN (CONS (TIMES ITEM ITEM) SEEN))
      (GO L)))

((LAMBDA (BUFFER LOCK ROOM READY)
   (FORK (PRODUCE '(1 2 3 4 5 END)))
   (JOIN (FORK (CONSUME))))
 NIL (SEMAPHORE 1) (SEMAPHORE 2) (SEMAPHORE 0))
