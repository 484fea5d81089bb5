# Writes the data and the expected columns for ModelMatrixTest. Run it from the project's root with Rscript.
library(splines)
folder <- "input/src/test/resources/io/ogive/input"
set.seed(1)
n <- 48
data <- data.frame(
  y = round(rnorm(n), 2), x = round(rnorm(n), 2), z = round(runif(n, 1, 5), 2), k = sample(c(-1, 2, 10), n, TRUE),
  f = sample(c("a", "b", "c"), n, TRUE), g = sample(c("no", "yes"), n, TRUE), h = sample(c("p", "q", "r"), n, TRUE),
  `odd name` = round(runif(n), 2), check.names = FALSE
)
write.csv(data, file.path(folder, "terms.csv"), row.names = FALSE)

terms <- c(
  "x + z", "f", "0 + f", "f + g - 1", "-1 + x + f + g", "0 + x + 1", "x - 0", "f:g", "0 + f:g", "f * g", "f * g * h",
  "x:f", "f:x + x", "f + f:x", "g * z", "x:z + f + x", "z:x + x:z", "f + f:g", "0 + x:f + g", "0 + x + x:f",
  "x:z + x:f", "f:g + g:h", "f:g:h + f:g", "(f + g + x)^2", "(x + z + f + g)^3", "(x + z):(f + g)",
  "(x + z) * (f + g)", "f * g - f", "f * g - f:g", "x - x + z + x", "f/x", "(f + g)/x", "x + f * g:z", ".",
  ". - f - `odd name`", ". + log(z)", "(. - h - k)^2", "factor(k)", "factor(k) * x", "I(x>0)", "0 + I(x>0)",
  "I(x>0):z", "I(2*x) + I(x^2) + I(x/z) + I(-x^2) + I(z^-1) + I(2^z^0.5)", "I((x+1)*z-3-x)",
  "I(x/100000) + I(x*0.0001) + I(x*0.001) + I(x*1e3) + I(x*2.50) + I(x*123456)", "I(f=='b') + I(!x>0&z<3|g!='no')",
  "log(z) + exp(x) + sqrt(z) + abs(x) + log1p(z) + log2(z) + log10(z) + expm1(x)",
  "log(z,base=3) + pmin(x,0) + pmax(x,z-3) + floor(z) + ceiling(x) + round(z) + sign(x) + sin(x) + cos(x)",
  "as.numeric(x>=0) + I((x<=0)*z)", "log(`odd name`+1):f", "x + offset(z)",
  "poly(x,3)", "poly(x,1) + poly(z,degree=2,raw=TRUE)", "poly(z+1000,6)", "poly(x,2) * f", "poly(x,2):poly(log(z),2)",
  "scale(x) + scale(z,scale=FALSE) + scale(k,center=FALSE) + scale(x,1,2) + I(scale(z)^2)",
  "ns(x) + ns(z,2)", "ns(x,df=5):g", "ns(z,knots=c(2,3))", "ns(x,4,Boundary.knots=c(-1,1))",
  "0 + ns(z,4,intercept=TRUE)", "ns(z,knots=c(2,3,3),Boundary.knots=c(1.5,4))",
  "relevel(factor(f),ref='b') * x", "relevel(factor(k),'10') + relevel(factor(h),3)", "factor(f,levels=c('c','a','b'))",
  "cut(x,3) + cut(z*1000,4)", "cut(x,c(-Inf,0,1,Inf)) + cut(z,c(0,2.5,Inf))",
  "cut(z,1:5,right=FALSE,include.lowest=TRUE)",
  "cut(k,c(-1,2,10),include.lowest=TRUE)", "cut(z,seq(1,5,2),labels=c('low','high'))", "cut(z/1e5+1,2) + cut(z/1e5,2)",
  "relevel(cut(z,c(0,2,4,10)),'(4,10]')", "ifelse(x>0,z,0) + ifelse(f=='a','first',h) + ifelse(g=='no',x>0,z>2)",
  "I(f %in% c('a','c')) + I(!k %in% -1:2) + I(2*k %in% 10)", "f + x %in% f", "asinh(x) + asinh(x*1e200) + asinh(x/1e20)"
)

# One line for each right side: each column's name, and its sum with row i weighted by sqrt(i).
lines <- vapply(terms, function(right) {
  x <- model.matrix(as.formula(paste("y ~", right)), data)
  paste(c(right, rbind(colnames(x), sprintf("%.15g", colSums(x * sqrt(1:n))))), collapse = "\t")
}, "")
writeLines(lines, file.path(folder, "model-matrices.tsv"))
