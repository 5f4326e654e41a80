(define-record-type posting (fields document weight))

(define random (make-random 3))
(define syllables '#("ka" "lo" "mi" "ne" "su" "ta" "ri" "vo"))

(define (spell n)
  (let ([syllable (vector-ref syllables (remainder n 8))])
    (if (< n 8) syllable (string-append syllable (spell (quotient n 8))))))

(define (random-word) (spell (random (+ 1 (random (+ 1 (random 900)))))))

(define (random-document)
  (apply string-append (tabulate (+ 30 (random 40)) (lambda (i) (string-append (random-word) " ")))))

(define (words text)
  (let scan ([start 0] [i 0])
    (cond [(= i (string-length text)) '()]
          [(char=? (string-ref text i) #\space) (cons (substring text start i) (scan (+ i 1) (+ i 1)))]
          [else (scan start (+ i 1))])))

;; Pairs of a key and its count.
(define (tally keys counts)
  (for-each (lambda (key) (hashtable-update! counts key add1 0)) keys)
  (vector->list (hashtable-cells counts)))

(define (build-index documents)
  (let ([index (make-hashtable string-hash string=?)])
    (for-each (lambda (id text)
                (for-each (lambda (use)
                            (let ([posting (make-posting id (cdr use))])
                              (hashtable-update! index (car use) (lambda (old) (cons posting old)) '())))
                          (tally (words text) (make-hashtable string-hash string=?))))
              (iota (length documents))
              documents)
    index))

(define (combine a b left? both? right?)
  (define (keep wanted? hit hits) (if wanted? (cons hit hits) hits))
  (let walk ([a a] [b b])
    (cond [(null? a) (if right? b '())]
          [(null? b) (if left? a '())]
          [else (let ([d (posting-document (car a))] [e (posting-document (car b))])
                  (cond [(> d e) (keep left? (car a) (walk (cdr a) b))]
                        [(< d e) (keep right? (car b) (walk a (cdr b)))]
                        [else (keep both?
                                    (make-posting d (+ (posting-weight (car a)) (posting-weight (car b))))
                                    (walk (cdr a) (cdr b)))]))])))

(define (matches index query)
  (if (string? query)
      (hashtable-ref index query '())
      (let ([a (matches index (cadr query))] [b (matches index (caddr query))])
        (case (car query)
          [(both) (combine a b #f #t #f)]
          [(either) (combine a b #t #t #t)]
          [else (combine a b #t #f #f)]))))

(define (best-documents index query n)
  (let ([ranked (sort (lambda (a b) (> (posting-weight a) (posting-weight b))) (matches index query))])
    (map posting-document (list-head ranked (min n (length ranked))))))

(define (random-query shape)
  (if (= (remainder shape 4) 0)
      (random-word)
      (let ([first (random-query (quotient shape 4))])
        (list (list-ref '(both either without) (- (remainder shape 4) 1)) first (random-word)))))

(define (search-collection i)
  (let* ([index (build-index (tabulate 150 (lambda (i) (random-document))))]
         [found (apply append (tabulate 600 (lambda (shape) (best-documents index (random-query shape) 5))))])
    (fold-left (lambda (sum entry) (digest (digest sum (car entry)) (cdr entry)))
               (hashtable-size index)
               (sort (lambda (a b) (< (car a) (car b))) (tally found (make-eqv-hashtable))))))

(measure (lambda (collections) (fold-left digest 0 (tabulate collections search-collection))))
