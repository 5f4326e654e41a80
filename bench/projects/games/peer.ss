(define-record-type game (fields moves play score))
(define-record-type board (fields pits side))

(define (alpha-beta game position depth alpha beta)
  (let ([choices (if (= depth 0) '() ((game-moves game) position))])
    (if (null? choices)
        ((game-score game) position)
        (let try ([choices choices] [best alpha])
          (if (null? choices)
              best
              (let* ([next ((game-play game) position (car choices))]
                     [value (- (alpha-beta game next (- depth 1) (- beta) (- best)))])
                (if (>= value beta) value (try (cdr choices) (max value best)))))))))

(define (cheapest cost items)
  (let scan ([best (car items)] [least (cost (car items))] [items (cdr items)])
    (if (null? items)
        best
        (let ([price (cost (car items))])
          (if (< price least) (scan (car items) price (cdr items)) (scan best least (cdr items)))))))

(define (self-play game position depth turns)
  (let ([choices ((game-moves game) position)] [play (game-play game)])
    (if (or (= turns 0) (null? choices))
        '()
        (let ([move (cheapest (lambda (move) (alpha-beta game (play position move) depth -100000 100000)) choices)])
          (cons move (self-play game (play position move) depth (- turns 1)))))))

(define (mancala-start round)
  (define (stones i) (if (= (remainder i 7) 6) 0 (+ 2 (remainder (+ round (* i i)) 5))))
  (make-board (list->vector (tabulate 14 stones)) 0))

(define (full-pits board)
  (filter (lambda (pit) (> (vector-ref (board-pits board) pit) 0))
          (map (lambda (i) (+ i (board-side board))) (iota 6))))

(define (transfer! pits from to stones)
  (vector-set! pits from (- (vector-ref pits from) stones))
  (vector-set! pits to (+ (vector-ref pits to) stones)))

(define (sow board pit)
  (let* ([pits (vector-copy (board-pits board))]
         [side (board-side board)]
         [stones (vector-ref pits pit)]
         [end (remainder (+ pit stones) 14)])
    (do ([i 1 (+ i 1)]) ((> i stones)) (transfer! pits pit (remainder (+ pit i) 14) 1))
    (when (and (>= end side) (< end (+ side 6)) (= (vector-ref pits end) 1))
      (transfer! pits (- 12 end) (+ side 6) (vector-ref pits (- 12 end))))
    (make-board pits (- 7 side))))

(define (lead board)
  (let ([pits (board-pits board)] [side (board-side board)])
    (- (vector-ref pits (+ side 6)) (vector-ref pits (- 13 side)))))

(define (bites-from bar row)
  (if (null? bar)
      '()
      (append (map (lambda (column) (cons row column)) (iota (car bar))) (bites-from (cdr bar) (+ row 1)))))

(define (eat bar bite)
  (append (list-head bar (car bite)) (map (lambda (width) (min width (cdr bite))) (list-tail bar (car bite)))))

(define (prospects bar)
  (let ([squares (fold-left + 0 bar)]) (if (= squares 1) -100 (remainder squares 5))))

(define mancala (make-game full-pits sow lead))
(define chomp (make-game (lambda (bar) (cdr (bites-from bar 0))) eat prospects))

(define (play-both round)
  (append (self-play mancala (mancala-start round) 3 20)
          (map (lambda (bite) (+ (* 10 (car bite)) (cdr bite)))
               (self-play chomp (make-list 3 (+ 4 (remainder round 3))) 3 20))))

(measure (lambda (rounds) (fold-left digest 0 (apply append (tabulate rounds play-both)))))
