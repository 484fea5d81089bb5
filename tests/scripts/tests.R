# The expected values of TermsAndCombinationsTest. Run it from the project's folder.
library(car)
library(sandwich)
library(survival)
options(digits = 11)

tobit <- survreg(
  Surv(affairs, affairs > 0, type = "left") ~ age + I(age^2) + rating + factor(religiousness) * gender,
  data = read.csv("examples/fair.csv"), dist = "gaussian", control = survreg.control(rel.tolerance = 1e-13)
)
print(c(AIC(tobit), AIC(tobit, k = log(601))))
b <- setNames(c(coef(tobit), log(tobit$scale)), paste0("b", 1:14))
v <- matrix(vcov(tobit), 14, dimnames = list(names(b), names(b)))
for (g in c("-b2/(2*b3)", "b2 + 2*b4", "pnorm(b4/exp(b14))", "exp(b4)^2 - sqrt(b2^2)*b14")) {
  print(unlist(deltaMethod(b, g, vcov. = v)))
}
for (k in list(5:8, 10:13)) {
  print(linearHypothesis(tobit, diag(14)[k, ], coef. = b, vcov. = v, test = "Chisq")$Chisq[2])
}

dummies <- lm(lwage ~ weeks + union + factor(id), subset(read.csv("examples/psid.csv"), id <= 40))
print(c(AIC(dummies), BIC(dummies)))

workers <- subset(read.csv("examples/mroz.csv"), lfp == 1)
for (z in c("heducation", "heducation + city")) {
  first <- lm(as.formula(paste("education ~ experience +", z)), workers)
  k <- names(coef(first))[-(1:2)]
  print(c(linearHypothesis(first, k)$F[2], linearHypothesis(first, k, vcov. = sandwich(first))$F[2]))
}
