# Writes the Stata and Excel files of this folder from examples/fair.csv, with haven, foreign and openxlsx.
# Run it here: Rscript make.R
library(haven)
library(openxlsx)
fair <- read.csv("../../../../../../../../examples/fair.csv")

labelled_fair <- fair
labelled_fair$mood <- labelled(fair$rating,
                               c(awful = 1, poor = 2, fair = 3, good = 4, bliss = 5, refused = tagged_na("a")))
labelled_fair$holes <- fair$age
labelled_fair$holes[1:27] <- c(NA, tagged_na(letters))
write_dta(labelled_fair, "haven-113.dta", version = 8)
write_dta(labelled_fair, "haven-115.dta", version = 12)
for (version in 13:15) {
  write_dta(labelled_fair, sprintf("haven-%d.dta", version + 104), version = version, strl_threshold = 4)
}
foreign::write.dta(transform(fair, children = factor(children)), "foreign-114.dta", version = 10)
old <- transform(fair, mood = factor(rating, labels = c("awful", "poor", "fair", "good", "bliss")),
                 holes = replace(age, 1:27, NA), gaps = replace(rating, 1:27, NA))
foreign::write.dta(old, "foreign-108.dta", version = 6) # Shortens the names to eight letters.
foreign::write.dta(old, "foreign-110.dta")
foreign::write.dta(old, "foreign-113.dta", version = 8)
write_sav(head(fair, 3), "haven.sav")
saveRDS(head(fair, 3), "fair.rds")
for (file in Sys.glob("*-1[01][0-9].dta")) system2("gzip", c("-9nf", file))

book <- createWorkbook()
for (name in c("Hidden", "Clean", "Messy", "Faults", "Empty")) addWorksheet(book, name, visible = name != "Hidden")
activeSheet(book) <- "Clean"
writeData(book, "Hidden", data.frame(x = 1:3))
writeData(book, "Clean", fair)
messy <- transform(fair, age = paste0(" ", age), children = children == "yes")
writeData(book, "Messy", "Extramarital affairs (Fair 1978)")
writeData(book, "Messy", t(c("Source:", "Psychology Today")), startRow = 2, colNames = FALSE)
writeData(book, "Messy", messy[1:300, ], startCol = 2, startRow = 4)
writeData(book, "Messy", messy[-(1:300), ], startCol = 2, startRow = 307, colNames = FALSE)
faults <- data.frame(y = c(1, 3, 2, 5, 4), gap = c(1, NA, 2, 4, 7), word = c("1", "2", "x", "4", "5"),
                     day = as.Date("2020-02-28") + 0:4, stale = 1:5)
writeData(book, "Faults", faults, keepNA = TRUE)
writeFormula(book, "Faults", "A3*2", startCol = 5, startRow = 3)
saveWorkbook(book, "openxlsx.xlsx", overwrite = TRUE)
