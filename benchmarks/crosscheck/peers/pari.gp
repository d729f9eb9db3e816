\\ Variables in order of priority. K is the field's 1, and a stands for `generator`.
[x, y, z, u, v, w, a];
default(realprecision, 450);

show(values) = for (i = 1, #values, print(liftall(values[i])));
entries(M) = concat(vector(matsize(M)[1], i, M[i, ]));
monic(f) = if (f == 0, 0, f / pollead(f, x));
embedded(f) = subst(liftall(f), a, generator);

\\ The pivot columns are the first independent ones, and the other columns are solved for.
echelon(M) = {
  my([m, n] = matsize(M), pivots = [], R = matrix(m, n), rows);
  for (j = 1, n, if (matrank(vecextract(M, concat(pivots, j))) > #pivots, pivots = concat(pivots, j)));
  if (!#pivots, return(R));
  rows = matindexrank(vecextract(M, pivots))[1];
  matconcat([matsolve(vecextract(M, rows, pivots), vecextract(M, rows, [1..n])); matrix(m - #pivots, n)]);
}

changes(f) = my(s = [sign(c) | c <- Vec(f), c != 0]); sum(i = 2, #s, s[i] != s[i - 1]);
signature(M) = my(f = embedded(charpoly(M))); [changes(f), changes(subst(f, x, -x))];

\\ mathnf works on columns, from the last row up.
hermite(M) = {
  my([m, n] = matsize(M), H = mathnf(matrix(n, m, i, j, M[j, n + 1 - i])));
  matrix(m, n, i, j, if (i <= #H, H[n + 1 - j, #H + 1 - i]));
}

smith(M) = Vecrev(matsnf(M))[1..vecmin(matsize(M))];

\\ From the nullities of the powers of p(M), for each irreducible p.
jordan(M) = {
  my(n = #M, F = factor(charpoly(M) * K), products = vector(n, k, 1));
  for (i = 1, #F~,
    my(p = monic(F[i, 1]), N = subst(p, x, M), P = N^0, nullity = vector(n + 2));
    for (k = 1, n + 1,
      if (k <= F[i, 2], P *= N; nullity[k + 1] = (n - matrank(P)) / poldegree(p), nullity[k + 1] = nullity[k]));
    for (k = 1, n, products[k] *= p^(2 * nullity[k + 1] - nullity[k] - nullity[k + 2])));
  concat(#F~, products);
}

\\ A multiple of the characteristic polynomial. On fractions charpoly itself takes minutes.
eigenpolynomial(M) = {
  if (type(K) != "t_INT", return(charpoly(M * K)));
  my(d = denominator(M), f = subst(charpoly(d * M, , 4), x, d * x));
  f / content(f);
}

\\ Exact square-free parts, then one line for each root: multiplicity, real part, imaginary part.
showroots(f, only_real = 0) = {
  my(order = 0, rest, part);
  if (poldegree(f, x) < 1, return);
  rest = monic(gcd(f, f')); f = f / rest;
  while (poldegree(f, x) > 0,
    order++;
    part = f; f = monic(gcd(f, rest)); rest /= f; part = embedded(simplify(part / f));
    if (poldegree(part, x) > 0,
      foreach(if (only_real, polrootsreal(part), polroots(part)), r,
        printf("%d %.420e %.420e\n", order, real(r) * 1., imag(r) * 1.))));
}
