(define-record-type cell (fields place))
(define-record-type binary (fields operator left right))
(define-record-type average (fields from to))
(define-record-type if-less (fields left right then otherwise))

;; A place is a pair, and a grid has an association list for each row.
(define formulas (make-vector 24 '()))
(define known (make-vector 24 '()))
(define (grid-entry grid place) (assv (cdr place) (vector-ref grid (car place))))

(define (grid-set! grid place content)
  (let ([entry (grid-entry grid place)])
    (if entry
        (set-cdr! entry content)
        (vector-set! grid (car place) (cons (cons (cdr place) content) (vector-ref grid (car place)))))))

(define (area from to)
  (let next ([row (car from)] [column (cdr from)])
    (cond [(> row (car to)) '()]
          [(> column (cdr to)) (next (+ row 1) (cdr from))]
          [else (cons (cons row column) (next row (+ column 1)))])))

(define (number formula)
  (let ([value (calculate formula)])
    (cond [(number? value) value] [(string? value) (inexact (string-length value))] [else 0.0])))

(define (operate operator a b)
  (case operator
    [(+) (+ a b)]
    [(-) (abs (- a b))]
    [(/) (if (< b 1.0) "#DIV" (/ a b))]
    [else "#NAME"]))

(define (calculate f)
  (cond [(cell? f) (value-at (cell-place f))]
        [(binary? f) (operate (binary-operator f) (number (binary-left f)) (number (binary-right f)))]
        [(average? f)
         (let ([numbers (filter number? (map value-at (area (average-from f) (average-to f))))])
           (if (null? numbers) "#EMPTY" (/ (fold-left + 0.0 numbers) (length numbers))))]
        [(if-less? f)
         (calculate (if (< (number (if-less-left f)) (number (if-less-right f)))
                        (if-less-then f)
                        (if-less-otherwise f)))]
        [else f]))

(define (enter place formula)
  (grid-set! formulas place formula)
  (do ([row (car place) (+ row 1)]) ((= row 24)) (vector-set! known row '())))

(define (value-at place)
  (cond [(grid-entry known place) => cdr]
        [else (let ([value (cond [(grid-entry formulas place) => (lambda (entry) (calculate (cdr entry)))] [else #f])])
                (grid-set! known place value)
                value)]))

(define (visit from to show) (for-each (lambda (place) (show place (value-at place))) (area from to)))

(define random (make-random 7))

(define (random-formula row depth)
  (define (parts n) (tabulate n (lambda (i) (random-formula row (- depth 1)))))
  (case (if (= row 0) (random 2) (random (if (= depth 0) 4 7)))
    [(0) (/ (inexact (random 4000)) 4.0)]
    [(1) (string-append "note " (number->string (random 200)))]
    [(2) (let ([above (random row)]) (make-cell (cons above (random 6))))]
    [(3) (let ([from (cons (max 0 (- row 3)) (random 3))]) (make-average from (cons (- row 1) (+ 3 (random 3)))))]
    [(4) (apply make-if-less (parts 4))]
    [else (let ([operator (list-ref '(+ - /) (random 3))]) (apply make-binary operator (parts 2)))]))

(define (session edits)
  (define sum 0)
  (define (note value)
    (set! sum (digest sum (cond [(number? value) (remainder (exact (truncate value)) 1000)]
                                [(string? value) (string-length value)]
                                [else 0]))))
  (do ([i 0 (+ i 1)]) ((= i edits) sum)
    (let* ([row (random 24)] [edited (cons row (random 6))])
      (enter edited (random-formula row 2))
      (note (value-at edited))
      (visit '(22 . 0) '(23 . 5) (lambda (place value) (note value))))))

(measure session)
