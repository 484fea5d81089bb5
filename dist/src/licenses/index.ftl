The libraries in lib

Each is listed with the authors and licences that its POM declares. The notices that a library ships in its jar, if any, are in
the folder of its name, and the standard text of each licence is in the folder texts.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}
  Licence: ${entry.getValue()?join(", ")}
<#if library.url??>
  Home: ${library.url}
</#if>
<#assign authors = []/>
<#if (library.organization.name)??><#assign authors = [library.organization.name]/></#if>
<#list library.developers as developer>
<#if developer.name??><#assign authors = authors + [developer.name]/></#if>
</#list>
<#if authors?has_content>
  Authors: ${authors?join(", ")}
</#if>
</#list>

Native code inside those jars, which their POMs do not list

openblas
  OpenBLAS and LAPACK: BSD-3-Clause. The notices head the C headers in the folder of that name.
  libgfortran and libgcc_s, of GCC: GPL-3.0-or-later with the GCC Runtime Library Exception 3.1.
  libquadmath, of GCC: LGPL-2.1-or-later. GCC's sources are at https://gcc.gnu.org.
snappy-java
  Snappy, by Google: BSD-3-Clause.
zstd-jni
  Zstandard, by Meta Platforms: BSD-3-Clause.
