DEFINE ((
(LOST (LAMBDA (X)
(COND ((NULL X) (LIST X)                       ; ### a \) is missing here: the clause at line 3
((ATOM X) X)
(T NIL))))
(EXTRA (LAMBDA (X) (PROG (Y)
A (SETQ Y (CDR X)))                            ; ### this \) is one too many: it ends the PROG
(COND (Y (GO A)))
(RETURN Y))))
(CANCELLED (LAMBDA (X)
(COND ((NULL X) (CAR X)                        ; ### a \) is missing
((ATOM X) X)
(T (CDR X))))))                                ; ### one too many
(PAIRS (LAMBDA (X)
(COND (NULL X) NIL)                            ; ### a \( is missing here: write \(\(NULL X\)
(T LIST X))))                                  ; ### \(T LIST X\) is probably \(T \(LIST X\)\)
(MOVED (LAMBDA (X) (CONS (CAR X X))))          ; ### \(CAR X X\) is probably \(CAR X\) X
(GREEDY (LAMBDA (X) (CAR X                     ; ### GREEDY lacks 3 \), and so has taken in SCANNED
(SCANNED (LAMBDA (X) (COND (X X) (T NIL)
1))                                            ; ### this 1 is probably a \)
(HEADED (LAMBDA (V P)) (COND                   ; ### one too many: it ends the LAMBDA
((ATOM V) V) ((ATOM P) (CONS V P)) (T (HEADED V V)))))
(STILL (LAMBDA (X) (CRA X)))                   ; ### mean CAR
))
LOST ((A B)                                    ; ### a \) is missing
EXTRA ((A B)))                                 ; ### one too many
(DE FORM (X)
  (COND ((NULL X) 0))                          ; ### one too many
        (T (ADD1 (FORM (CDR X))))))
(DE OPEN (X) (CAR X)                           ; ### a \) is missing
(DE NEXT (X) (OPEN X))
PRINT (DONE))))                                ; ### 3 \) too many
(DE UNENDED (TIMES N                           ; ### a \) is missing
  (COND ((EQ N TIMES) N) (T (UNENDED TIMES (ADD1 N)))))
