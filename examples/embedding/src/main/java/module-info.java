/** A program that embeds Ogive. */
module com.example.embedding {
    requires io.ogive.workflow;
}
