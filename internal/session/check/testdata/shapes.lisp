DEFINE ((
(ONE (LAMBDA (X) (CONS X)))                    ; ### CONS takes 2 arguments, but was given 1
(TWO (LAMBDA (X) (ONE X X)))                   ; ### ONE takes 1 argument, but was given 2
(THREE (LAMBDA (X) ((LAMBDA (A B) A) X)))      ; ### LAMBDA expression takes 2
(FOUR (LAMBDA (X) (COND () (X 1))))            ; ### expected a COND clause
(FIVE (LAMBDA (X 0) X))                        ; ### expected a variable, not 0: did you mean O
(SIX (LAMBDA (X)))                             ; ### expected \(LAMBDA
(SEVEN (LAMBDA (X) (MAPLIST X (LAMBDA () X)))) ; ### not a form
(EIGHT (LAMBDA (X) (CONS X . X)))              ; ### dot is out of place
(NINE (LAMBDA (X) (MAPLIST X)))                ; ### MAPLIST takes 2
(SHORT (LAMBDA (X) (SHORT X (SHORT X X))))     ; ### SHORT takes 1 argument, but each of its 2 calls gives it 2
(OTHER (LAMBDA (X) (PROG3 (CAR X) X X)))       ; ### PROG3 has no definition
(PLACE (LAMBDA (X) (SETQ (CDR X) 1)))          ; ### expected a variable, not \(CDR X\)
(TEN (COND (T 1)))                             ; ### expected \(LAMBDA
))
CAR (A B)                                      ; ### needs two parentheses
PLUS (1.0E999)                                 ; ### too large
THIS LINE IS A TITLE                           ; ### THIS is bound nowhere
