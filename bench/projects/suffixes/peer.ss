(define-record-type label (fields text from to))
(define-record-type node (fields (mutable label) (mutable children)))

(define (whole text) (make-label text 0 (string-length text)))
(define (label-length l) (- (label-to l) (label-from l)))
(define (label-ref l i) (string-ref (label-text l) (+ (label-from l) i)))
(define (label-take l n) (make-label (label-text l) (label-from l) (+ (label-from l) n)))
(define (label-drop l n) (make-label (label-text l) (+ (label-from l) n) (label-to l)))

(define (common-length a b)
  (let scan ([i 0])
    (if (and (< i (label-length a)) (< i (label-length b)) (char=? (label-ref a i) (label-ref b i)))
        (scan (+ i 1))
        i)))

(define (child-for node c)
  (find (lambda (child) (char=? (label-ref (node-label child) 0) c)) (node-children node)))

(define (split! node at)
  (node-children-set! node (list (make-node (label-drop (node-label node) at) (node-children node))))
  (node-label-set! node (label-take (node-label node) at)))

(define (insert! node suffix)
  (let ([child (child-for node (label-ref suffix 0))])
    (if child
        (let ([shared (common-length (node-label child) suffix)])
          (when (< shared (label-length (node-label child))) (split! child shared))
          (insert! child (label-drop suffix shared)))
        (node-children-set! node (cons (make-node suffix '()) (node-children node))))))

(define (suffix-tree text)
  (let ([all (whole (string-append text "$"))] [root (make-node (whole "") '())])
    (do ([i 0 (+ i 1)]) ((= i (label-length all)) root) (insert! root (label-drop all i)))))

(define (locate node pattern)
  (let ([child (child-for node (label-ref pattern 0))])
    (and child
         (let ([shared (common-length (node-label child) pattern)])
           (if (= shared (label-length pattern))
               child
               (and (= shared (label-length (node-label child))) (locate child (label-drop pattern shared))))))))

(define (fold-tree combine node)
  (combine (node-label node) (map (lambda (child) (fold-tree combine child)) (node-children node))))

(define random (make-random 5))
(define (gene n) (list->string (tabulate n (lambda (i) (string-ref "aaccgt" (random 6))))))
(define (substrings label below) (fold-left + (label-length label) below))
(define (leaves label below) (if (null? below) 1 (fold-left + 0 below)))
(define (path-length path) (fold-left (lambda (n label) (+ n (label-length label))) 0 path))
(define (longer a b) (if (> (path-length a) (path-length b)) a b))
(define (longest-repeat label below) (if (null? below) '() (cons label (fold-left longer (car below) (cdr below)))))

(define (occurrences tree pattern)
  (let ([node (locate tree (whole pattern))]) (if node (fold-tree leaves node) 0)))

(define (study text)
  (let ([tree (suffix-tree text)])
    (fold-left digest
               (digest (fold-tree substrings tree) (path-length (fold-tree longest-repeat tree)))
               (tabulate 200 (lambda (i) (occurrences tree (gene (+ 3 (remainder i 6)))))))))

(measure (lambda (genes) (fold-left digest 0 (tabulate genes (lambda (i) (study (gene 1500)))))))
