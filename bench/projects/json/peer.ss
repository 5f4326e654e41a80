(define-record-type object (fields members))

;; A parser gives a pair of a value and the next position, or #f.
(define (literal word)
  (lambda (text at)
    (let ([end (+ at (string-length word))])
      (and (<= end (string-length text)) (string=? (substring text at end) word) (cons word end)))))

(define (span wanted?)
  (lambda (text at)
    (let scan ([end at])
      (if (and (< end (string-length text)) (wanted? (string-ref text end)))
          (scan (+ end 1))
          (and (> end at) (cons (substring text at end) end))))))

(define (convert change parser)
  (lambda (text at)
    (let ([found (parser text at)]) (and found (cons (change (car found)) (cdr found))))))

(define (pair left right)
  (lambda (text at)
    (let* ([a (left text at)] [b (and a (right text (cdr a)))])
      (and b (cons (cons (car a) (car b)) (cdr b))))))

(define (between open parser close) (convert cadr (pair (literal open) (pair parser (literal close)))))
(define (either one other) (lambda (text at) (or (one text at) (other text at))))

(define (separated item separator)
  (let ([later-item (between separator item "")])
    (lambda (text at)
      (let more ([next item] [at at] [items '()])
        (let ([found (next text at)])
          (if found (more later-item (cdr found) (cons (car found) items)) (cons (reverse items) at)))))))

(define (keyword word meaning) (convert (lambda (seen) meaning) (literal word)))
(define quoted (between "\"" (span (lambda (c) (not (char=? c #\")))) "\""))
(define (nested text at) (value text at))

(define value
  (fold-right either
              (keyword "null" 'null)
              (list (convert string->number (span (lambda (c) (char<=? #\0 c #\9))))
                    quoted
                    (between "[" (separated nested ",") "]")
                    (convert make-object (between "{" (separated (pair quoted (between ":" nested "")) ",") "}"))
                    (keyword "true" #t)
                    (keyword "false" #f))))

(define (commas texts)
  (if (null? texts)
      ""
      (apply string-append (cdr (fold-right (lambda (text rest) (cons* "," text rest)) '() texts)))))

(define (write-member member) (string-append "\"" (car member) "\":" (write-json (cdr member))))

(define (write-json x)
  (cond [(number? x) (number->string x)]
        [(string? x) (string-append "\"" x "\"")]
        [(boolean? x) (if x "true" "false")]
        [(object? x) (string-append "{" (commas (map write-member (object-members x))) "}")]
        [(eq? x 'null) "null"]
        [else (string-append "[" (commas (map write-json x)) "]")]))

(define random (make-random 41))
(define keys '#("id" "name" "tags" "owner" "parts" "notes"))

(define (random-object depth)
  (make-object (tabulate (+ 2 (random 5)) (lambda (i) (cons (vector-ref keys i) (random-value depth))))))

(define (random-value depth)
  (case (random (if (= depth 0) 5 9))
    [(0 1) (random 100000)]
    [(2) (string-append "item " (number->string (random 1000)))]
    [(3) (= (random 2) 0)]
    [(4) 'null]
    [(5 6) (tabulate (random 7) (lambda (i) (random-value (- depth 1))))]
    [else (random-object (- depth 1))]))

(define (weigh-member sum member) (weigh (digest sum (string-length (car member))) (cdr member)))

(define (weigh sum x)
  (cond [(number? x) (digest sum x)]
        [(string? x) (digest sum (string-length x))]
        [(boolean? x) (digest sum (if x 1 2))]
        [(object? x) (fold-left weigh-member sum (object-members x))]
        [(eq? x 'null) sum]
        [else (fold-left weigh sum x)]))

(define (round-trip sum)
  (let ([text (write-json (random-object 4))])
    (weigh (digest sum (string-length text)) (car (value text 0)))))

(measure (lambda (documents) (do ([i 0 (+ i 1)] [sum 0 (round-trip sum)]) ((= i documents) sum))))
