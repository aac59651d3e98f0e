; Written to defeat auto. Two closures 400 links apart each read a variable that lies between
; them just often enough to make auto buy the move, and then leave before it pays off.
(DE DIVE (D G) (COND ((ZEROP D) (G)) (T (DIVE (SUB1 D) G))))
(DE READER () (FUNCTION (LAMBDA () (PLUS FAR FAR FAR FAR FAR FAR FAR FAR FAR FAR))))
(DE FLIP (G H N) (PROG (S) (SETQ S 0) L (COND ((ZEROP N) (RETURN S))) (SETQ S (PLUS S (G) (H))) (SETQ N (SUB1 N)) (GO L)))
((LAMBDA (FAR) (FLIP (DIVE 100 'READER) (DIVE 100 'READER) 100000)) 1)
