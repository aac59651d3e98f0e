; A generator gives the leaves of a tree one at a time, by keeping the walk's continuation.
; Two of them decide the same-fringe problem without flattening either tree.

(DE LEAVES (TREE)
  (PROG (WALKER CALLER)
      (SETQ WALKER (FUNCTION (LAMBDA (IGNORED) (WALK TREE) (CALLER NIL))))
      (RETURN (FUNCTION (LAMBDA ()
        (CALLCC (FUNCTION (LAMBDA (K) (SETQ CALLER K) (WALKER NIL)))))))))

(DE WALK (X)
  (COND ((NULL X) NIL)
        ((ATOM X) (CALLCC (FUNCTION (LAMBDA (K) (SETQ WALKER K) (CALLER X)))))
        (T (WALK (CAR X)) (WALK (CDR X)))))

(DE SAME-FRINGE (A B) (AGREE (LEAVES A) (LEAVES B)))

(DE AGREE (NEXT-A NEXT-B)
  (PROG (LEAF)
   L  (COND ((NOT (EQ (SETQ LEAF (NEXT-A)) (NEXT-B))) (RETURN NIL))
            ((NULL LEAF) (RETURN T)))
      (GO L)))

(SAME-FRINGE '((A B) (C (D))) '(A (B (C D))))
(SAME-FRINGE '((A B) C) '(A (C B)))
