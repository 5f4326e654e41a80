(define-record-type lam (fields label free body))
(define-record-type app (fields label operator operand))
(define-record-type closure (fields lam context))

(define (union a b less?)
  (cond [(null? a) b]
        [(null? b) a]
        [(less? (car a) (car b)) (cons (car a) (union (cdr a) b less?))]
        [(less? (car b) (car a)) (cons (car b) (union a (cdr b) less?))]
        [else (cons (car a) (union (cdr a) (cdr b) less?))]))

(define random (make-random 11))
(define labels 0)
(define (fresh-label) (set! labels (+ labels 1)) labels)

(define (free-variables term)
  (cond [(lam? term) (lam-free term)]
        [(app? term) (union (free-variables (app-operator term)) (free-variables (app-operand term)) <)]
        [else (list term)]))

(define (abstract scope make-body)
  (let* ([label (fresh-label)] [body (make-body (cons label scope))])
    (make-lam label (remv label (free-variables body)) body)))

(define (random-lambda depth scope) (abstract scope (lambda (inner) (random-term depth inner))))

(define (random-term depth scope)
  (cond [(= depth 0) (list-ref scope (random (length scope)))]
        [(= (random 3) 0) (random-lambda (- depth 1) scope)]
        [else (let* ([operator (random-term (- depth 1) scope)] [operand (random-term (- depth 1) scope)])
                (make-app (fresh-label) operator operand))]))

(define (random-program definitions scope)
  (if (= definitions 0)
      (random-term 3 scope)
      (let* ([rest (abstract scope (lambda (inner) (random-program (- definitions 1) inner)))]
             [value (random-lambda 2 scope)])
        (make-app (fresh-label) rest value))))

(define (closure-label c) (lam-label (closure-lam c)))

(define (closure<? a b)
  (or (< (closure-label a) (closure-label b))
      (and (= (closure-label a) (closure-label b)) (< (closure-context a) (closure-context b)))))

(define (analyse program)
  (define store (make-hashtable equal-hash equal?))
  (define reached '())
  (define changed #f)
  (define (lookup x context) (hashtable-ref store (cons x context) '()))
  (define (join! x context found)
    (let* ([old (lookup x context)] [new (union old found closure<?)])
      (when (> (length new) (length old))
        (hashtable-set! store (cons x context) new)
        (set! changed #t))))
  (define (call callee operands site)
    (join! (closure-label callee) site operands)
    (for-each (lambda (x) (join! x site (lookup x (closure-context callee)))) (lam-free (closure-lam callee)))
    (let ([more (union reached (list (make-closure (closure-lam callee) site)) closure<?)])
      (when (> (length more) (length reached))
        (set! reached more)
        (set! changed #t)))
    (lookup (- (closure-label callee)) site))
  (define (evaluate term context)
    (cond [(lam? term) (list (make-closure term context))]
          [(app? term)
           (let* ([callees (evaluate (app-operator term) context)] [operands (evaluate (app-operand term) context)])
             (if (null? operands)
                 '()
                 (fold-left (lambda (results callee) (union results (call callee operands (app-label term)) closure<?))
                            '()
                            callees)))]
          [else (lookup term context)]))
  (define (revisit! c)
    (join! (- (closure-label c)) (closure-context c) (evaluate (lam-body (closure-lam c)) (closure-context c))))
  (let again ()
    (set! changed #f)
    (evaluate program 0)
    (for-each revisit! reached)
    (if changed (again) (vector->list (hashtable-values store)))))

(define (lambdas closures) (fold-left (lambda (found c) (union found (list (closure-label c)) <)) '() closures))

(define (flows program)
  (fold-left (lambda (total closures) (+ total (length (lambdas closures)))) 0 (analyse program)))

(measure (lambda (programs) (fold-left digest 0 (tabulate programs (lambda (i) (flows (random-program 12 '())))))))
