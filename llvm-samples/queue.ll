; ModuleID = 'queue.c'
source_filename = "queue.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.queue = type { i32, ptr }
%struct.job = type { i64, i64 }

; Function Attrs: nounwind uwtable
define dso_local void @reset(ptr noundef %q) #0 !dbg !13 {
entry:
  %q.addr = alloca ptr, align 8
  %i = alloca i32, align 4
  store ptr %q, ptr %q.addr, align 8, !tbaa !32
    #dbg_declare(ptr %q.addr, !29, !DIExpression(), !35)
  call void @llvm.lifetime.start.p0(ptr %i) #3, !dbg !36
    #dbg_declare(ptr %i, !30, !DIExpression(), !37)
  store i32 0, ptr %i, align 4, !dbg !38, !tbaa !9
  br label %for.cond, !dbg !36

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load i32, ptr %i, align 4, !dbg !39, !tbaa !9
  %1 = load ptr, ptr %q.addr, align 8, !dbg !41, !tbaa !32
  %count = getelementptr inbounds nuw %struct.queue, ptr %1, i32 0, i32 0, !dbg !42
  %2 = load i32, ptr %count, align 8, !dbg !42, !tbaa !43
  %cmp = icmp slt i32 %0, %2, !dbg !46
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !47

for.cond.cleanup:                                 ; preds = %for.cond
  call void @llvm.lifetime.end.p0(ptr %i) #3, !dbg !48
  br label %for.end

for.body:                                         ; preds = %for.cond
  %3 = load ptr, ptr %q.addr, align 8, !dbg !49, !tbaa !32
  %jobs = getelementptr inbounds nuw %struct.queue, ptr %3, i32 0, i32 1, !dbg !50
  %4 = load ptr, ptr %jobs, align 8, !dbg !50, !tbaa !51
  %5 = load i32, ptr %i, align 4, !dbg !52, !tbaa !9
  %idxprom = sext i32 %5 to i64, !dbg !49
  %arrayidx = getelementptr inbounds %struct.job, ptr %4, i64 %idxprom, !dbg !49
  %done = getelementptr inbounds nuw %struct.job, ptr %arrayidx, i32 0, i32 1, !dbg !53
  store i64 0, ptr %done, align 8, !dbg !54, !tbaa !55
  br label %for.inc, !dbg !58

for.inc:                                          ; preds = %for.body
  %6 = load i32, ptr %i, align 4, !dbg !59, !tbaa !9
  %inc = add nsw i32 %6, 1, !dbg !60
  store i32 %inc, ptr %i, align 4, !dbg !61, !tbaa !9
  br label %for.cond, !dbg !48, !llvm.loop !62

for.end:                                          ; preds = %for.cond.cleanup
  ret void, !dbg !67
}

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

; Function Attrs: nounwind uwtable
define dso_local i64 @drain(ptr noundef %q) #0 !dbg !68 {
entry:
  %q.addr = alloca ptr, align 8
  %total = alloca i64, align 8
  store ptr %q, ptr %q.addr, align 8, !tbaa !32
    #dbg_declare(ptr %q.addr, !72, !DIExpression(), !74)
  call void @llvm.lifetime.start.p0(ptr %total) #3, !dbg !75
    #dbg_declare(ptr %total, !73, !DIExpression(), !76)
  store i64 0, ptr %total, align 8, !dbg !77, !tbaa !78
  br label %while.cond, !dbg !79

while.cond:                                       ; preds = %while.body, %entry
  %0 = load ptr, ptr %q.addr, align 8, !dbg !80, !tbaa !32
  %count = getelementptr inbounds nuw %struct.queue, ptr %0, i32 0, i32 0, !dbg !81
  %1 = load i32, ptr %count, align 8, !dbg !81, !tbaa !43
  %cmp = icmp sgt i32 %1, 0, !dbg !82
  br i1 %cmp, label %while.body, label %while.end, !dbg !83

while.body:                                       ; preds = %while.cond
  %2 = load ptr, ptr %q.addr, align 8, !dbg !84, !tbaa !32
  %call = call ptr @pop(ptr noundef %2), !dbg !85
  %cost = getelementptr inbounds nuw %struct.job, ptr %call, i32 0, i32 0, !dbg !86
  %3 = load i64, ptr %cost, align 8, !dbg !86, !tbaa !87
  %4 = load i64, ptr %total, align 8, !dbg !88, !tbaa !78
  %add = add nsw i64 %4, %3, !dbg !89
  store i64 %add, ptr %total, align 8, !dbg !90, !tbaa !78
  br label %while.cond, !dbg !79, !llvm.loop !91

while.end:                                        ; preds = %while.cond
  %5 = load i64, ptr %total, align 8, !dbg !92, !tbaa !78
  call void @llvm.lifetime.end.p0(ptr %total) #3, !dbg !93
  ret i64 %5, !dbg !94
}

; Function Attrs: nounwind uwtable
define internal ptr @pop(ptr noundef %q) #0 !dbg !95 {
entry:
  %q.addr = alloca ptr, align 8
  store ptr %q, ptr %q.addr, align 8, !tbaa !32
    #dbg_declare(ptr %q.addr, !99, !DIExpression(), !100)
  %0 = load ptr, ptr %q.addr, align 8, !dbg !101, !tbaa !32
  %jobs = getelementptr inbounds nuw %struct.queue, ptr %0, i32 0, i32 1, !dbg !102
  %1 = load ptr, ptr %jobs, align 8, !dbg !102, !tbaa !51
  %2 = load ptr, ptr %q.addr, align 8, !dbg !103, !tbaa !32
  %count = getelementptr inbounds nuw %struct.queue, ptr %2, i32 0, i32 0, !dbg !104
  %3 = load i32, ptr %count, align 8, !dbg !105, !tbaa !43
  %dec = add nsw i32 %3, -1, !dbg !106
  store i32 %dec, ptr %count, align 8, !dbg !107, !tbaa !43
  %idxprom = sext i32 %dec to i64, !dbg !101
  %arrayidx = getelementptr inbounds %struct.job, ptr %1, i64 %idxprom, !dbg !108
  ret ptr %arrayidx, !dbg !109
}

; Function Attrs: nounwind uwtable
define dso_local void @report_all(ptr noundef %q) #0 !dbg !110 {
entry:
  %q.addr = alloca ptr, align 8
  %i = alloca i32, align 4
  store ptr %q, ptr %q.addr, align 8, !tbaa !32
    #dbg_declare(ptr %q.addr, !112, !DIExpression(), !115)
  call void @llvm.lifetime.start.p0(ptr %i) #3, !dbg !116
    #dbg_declare(ptr %i, !113, !DIExpression(), !117)
  store i32 0, ptr %i, align 4, !dbg !118, !tbaa !9
  br label %for.cond, !dbg !116

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load i32, ptr %i, align 4, !dbg !119, !tbaa !9
  %1 = load ptr, ptr %q.addr, align 8, !dbg !121, !tbaa !32
  %count = getelementptr inbounds nuw %struct.queue, ptr %1, i32 0, i32 0, !dbg !122
  %2 = load i32, ptr %count, align 8, !dbg !122, !tbaa !43
  %cmp = icmp slt i32 %0, %2, !dbg !123
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !124

for.cond.cleanup:                                 ; preds = %for.cond
  call void @llvm.lifetime.end.p0(ptr %i) #3, !dbg !125
  br label %for.end

for.body:                                         ; preds = %for.cond
  %3 = load ptr, ptr %q.addr, align 8, !dbg !126, !tbaa !32
  %jobs = getelementptr inbounds nuw %struct.queue, ptr %3, i32 0, i32 1, !dbg !127
  %4 = load ptr, ptr %jobs, align 8, !dbg !127, !tbaa !51
  %5 = load i32, ptr %i, align 4, !dbg !128, !tbaa !9
  %idxprom = sext i32 %5 to i64, !dbg !126
  %arrayidx = getelementptr inbounds %struct.job, ptr %4, i64 %idxprom, !dbg !126
  call void @report(ptr noundef %arrayidx), !dbg !129
  br label %for.inc, !dbg !130

for.inc:                                          ; preds = %for.body
  %6 = load i32, ptr %i, align 4, !dbg !131, !tbaa !9
  %inc = add nsw i32 %6, 1, !dbg !132
  store i32 %inc, ptr %i, align 4, !dbg !133, !tbaa !9
  br label %for.cond, !dbg !125, !llvm.loop !134

for.end:                                          ; preds = %for.cond.cleanup
  ret void, !dbg !137
}

declare !dbg !138 void @report(ptr noundef) #2

attributes #0 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #3 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "queue.c", directory: ".", checksumkind: CSK_MD5, checksum: "260502f07b49003f1898a68230ad75be")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{!"Debian clang version 22.1.8 (1~deb12u1)"}
!9 = !{!10, !10, i64 0}
!10 = !{!"int", !11, i64 0}
!11 = !{!"omnipotent char", !12, i64 0}
!12 = !{!"Simple C/C++ TBAA"}
!13 = distinct !DISubprogram(name: "reset", scope: !1, file: !1, line: 17, type: !14, scopeLine: 17, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !28, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{null, !16}
!16 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !17, size: 64)
!17 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "queue", file: !1, line: 7, size: 128, elements: !18)
!18 = !{!19, !21}
!19 = !DIDerivedType(tag: DW_TAG_member, name: "count", scope: !17, file: !1, line: 8, baseType: !20, size: 32)
!20 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!21 = !DIDerivedType(tag: DW_TAG_member, name: "jobs", scope: !17, file: !1, line: 9, baseType: !22, size: 64, offset: 64)
!22 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !23, size: 64)
!23 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "job", file: !1, line: 2, size: 128, elements: !24)
!24 = !{!25, !27}
!25 = !DIDerivedType(tag: DW_TAG_member, name: "cost", scope: !23, file: !1, line: 3, baseType: !26, size: 64)
!26 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!27 = !DIDerivedType(tag: DW_TAG_member, name: "done", scope: !23, file: !1, line: 4, baseType: !26, size: 64, offset: 64)
!28 = !{!29, !30}
!29 = !DILocalVariable(name: "q", arg: 1, scope: !13, file: !1, line: 17, type: !16)
!30 = !DILocalVariable(name: "i", scope: !31, file: !1, line: 18, type: !20)
!31 = distinct !DILexicalBlock(scope: !13, file: !1, line: 18, column: 3)
!32 = !{!33, !33, i64 0}
!33 = !{!"p1 _ZTS5queue", !34, i64 0}
!34 = !{!"any pointer", !11, i64 0}
!35 = !DILocation(line: 17, column: 26, scope: !13)
!36 = !DILocation(line: 18, column: 8, scope: !31)
!37 = !DILocation(line: 18, column: 12, scope: !31)
!38 = !DILocation(line: 18, column: 12, scope: !31, atomGroup: 1, atomRank: 1)
!39 = !DILocation(line: 18, column: 19, scope: !40)
!40 = distinct !DILexicalBlock(scope: !31, file: !1, line: 18, column: 3)
!41 = !DILocation(line: 18, column: 23, scope: !40)
!42 = !DILocation(line: 18, column: 26, scope: !40)
!43 = !{!44, !10, i64 0}
!44 = !{!"queue", !10, i64 0, !45, i64 8}
!45 = !{!"p1 _ZTS3job", !34, i64 0}
!46 = !DILocation(line: 18, column: 21, scope: !40, atomGroup: 2, atomRank: 1)
!47 = !DILocation(line: 18, column: 3, scope: !31, atomGroup: 3, atomRank: 1)
!48 = !DILocation(line: 18, column: 3, scope: !40)
!49 = !DILocation(line: 19, column: 5, scope: !40)
!50 = !DILocation(line: 19, column: 8, scope: !40)
!51 = !{!44, !45, i64 8}
!52 = !DILocation(line: 19, column: 13, scope: !40)
!53 = !DILocation(line: 19, column: 16, scope: !40)
!54 = !DILocation(line: 19, column: 21, scope: !40, atomGroup: 4, atomRank: 1)
!55 = !{!56, !57, i64 8}
!56 = !{!"job", !57, i64 0, !57, i64 8}
!57 = !{!"long", !11, i64 0}
!58 = !DILocation(line: 19, column: 5, scope: !40, atomGroup: 6, atomRank: 1)
!59 = !DILocation(line: 18, column: 34, scope: !40)
!60 = !DILocation(line: 18, column: 34, scope: !40, atomGroup: 5, atomRank: 2)
!61 = !DILocation(line: 18, column: 34, scope: !40, atomGroup: 5, atomRank: 1)
!62 = distinct !{!62, !63, !64, !65, !66}
!63 = !DILocation(line: 18, column: 3, scope: !31)
!64 = !DILocation(line: 19, column: 23, scope: !31)
!65 = !{!"llvm.loop.mustprogress"}
!66 = !{!"llvm.loop.unroll.disable"}
!67 = !DILocation(line: 20, column: 1, scope: !13, atomGroup: 7, atomRank: 1)
!68 = distinct !DISubprogram(name: "drain", scope: !1, file: !1, line: 23, type: !69, scopeLine: 23, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !71, keyInstructions: true)
!69 = !DISubroutineType(types: !70)
!70 = !{!26, !16}
!71 = !{!72, !73}
!72 = !DILocalVariable(name: "q", arg: 1, scope: !68, file: !1, line: 23, type: !16)
!73 = !DILocalVariable(name: "total", scope: !68, file: !1, line: 24, type: !26)
!74 = !DILocation(line: 23, column: 26, scope: !68)
!75 = !DILocation(line: 24, column: 3, scope: !68)
!76 = !DILocation(line: 24, column: 8, scope: !68)
!77 = !DILocation(line: 24, column: 8, scope: !68, atomGroup: 1, atomRank: 1)
!78 = !{!57, !57, i64 0}
!79 = !DILocation(line: 25, column: 3, scope: !68)
!80 = !DILocation(line: 25, column: 10, scope: !68)
!81 = !DILocation(line: 25, column: 13, scope: !68)
!82 = !DILocation(line: 25, column: 19, scope: !68, atomGroup: 2, atomRank: 1)
!83 = !DILocation(line: 25, column: 3, scope: !68, atomGroup: 3, atomRank: 1)
!84 = !DILocation(line: 26, column: 18, scope: !68)
!85 = !DILocation(line: 26, column: 14, scope: !68)
!86 = !DILocation(line: 26, column: 22, scope: !68)
!87 = !{!56, !57, i64 0}
!88 = !DILocation(line: 26, column: 11, scope: !68)
!89 = !DILocation(line: 26, column: 11, scope: !68, atomGroup: 4, atomRank: 2)
!90 = !DILocation(line: 26, column: 11, scope: !68, atomGroup: 4, atomRank: 1)
!91 = distinct !{!91, !79, !86, !65, !66}
!92 = !DILocation(line: 27, column: 10, scope: !68, atomGroup: 6, atomRank: 2)
!93 = !DILocation(line: 28, column: 1, scope: !68)
!94 = !DILocation(line: 27, column: 3, scope: !68, atomGroup: 6, atomRank: 1)
!95 = distinct !DISubprogram(name: "pop", scope: !1, file: !1, line: 14, type: !96, scopeLine: 14, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !98, keyInstructions: true)
!96 = !DISubroutineType(types: !97)
!97 = !{!22, !16}
!98 = !{!99}
!99 = !DILocalVariable(name: "q", arg: 1, scope: !95, file: !1, line: 14, type: !16)
!100 = !DILocation(line: 14, column: 38, scope: !95)
!101 = !DILocation(line: 14, column: 51, scope: !95)
!102 = !DILocation(line: 14, column: 54, scope: !95)
!103 = !DILocation(line: 14, column: 61, scope: !95)
!104 = !DILocation(line: 14, column: 64, scope: !95)
!105 = !DILocation(line: 14, column: 59, scope: !95)
!106 = !DILocation(line: 14, column: 59, scope: !95, atomGroup: 2, atomRank: 2)
!107 = !DILocation(line: 14, column: 59, scope: !95, atomGroup: 2, atomRank: 1)
!108 = !DILocation(line: 14, column: 51, scope: !95, atomGroup: 1, atomRank: 2)
!109 = !DILocation(line: 14, column: 43, scope: !95, atomGroup: 1, atomRank: 1)
!110 = distinct !DISubprogram(name: "report_all", scope: !1, file: !1, line: 31, type: !14, scopeLine: 31, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !111, keyInstructions: true)
!111 = !{!112, !113}
!112 = !DILocalVariable(name: "q", arg: 1, scope: !110, file: !1, line: 31, type: !16)
!113 = !DILocalVariable(name: "i", scope: !114, file: !1, line: 32, type: !20)
!114 = distinct !DILexicalBlock(scope: !110, file: !1, line: 32, column: 3)
!115 = !DILocation(line: 31, column: 31, scope: !110)
!116 = !DILocation(line: 32, column: 8, scope: !114)
!117 = !DILocation(line: 32, column: 12, scope: !114)
!118 = !DILocation(line: 32, column: 12, scope: !114, atomGroup: 1, atomRank: 1)
!119 = !DILocation(line: 32, column: 19, scope: !120)
!120 = distinct !DILexicalBlock(scope: !114, file: !1, line: 32, column: 3)
!121 = !DILocation(line: 32, column: 23, scope: !120)
!122 = !DILocation(line: 32, column: 26, scope: !120)
!123 = !DILocation(line: 32, column: 21, scope: !120, atomGroup: 2, atomRank: 1)
!124 = !DILocation(line: 32, column: 3, scope: !114, atomGroup: 3, atomRank: 1)
!125 = !DILocation(line: 32, column: 3, scope: !120)
!126 = !DILocation(line: 33, column: 13, scope: !120)
!127 = !DILocation(line: 33, column: 16, scope: !120)
!128 = !DILocation(line: 33, column: 21, scope: !120)
!129 = !DILocation(line: 33, column: 5, scope: !120)
!130 = !DILocation(line: 33, column: 5, scope: !120, atomGroup: 5, atomRank: 1)
!131 = !DILocation(line: 32, column: 34, scope: !120)
!132 = !DILocation(line: 32, column: 34, scope: !120, atomGroup: 4, atomRank: 2)
!133 = !DILocation(line: 32, column: 34, scope: !120, atomGroup: 4, atomRank: 1)
!134 = distinct !{!134, !135, !136, !65, !66}
!135 = !DILocation(line: 32, column: 3, scope: !114)
!136 = !DILocation(line: 33, column: 23, scope: !114)
!137 = !DILocation(line: 34, column: 1, scope: !110, atomGroup: 6, atomRank: 1)
!138 = !DISubprogram(name: "report", scope: !1, file: !1, line: 12, type: !139, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
!139 = !DISubroutineType(types: !140)
!140 = !{null, !141}
!141 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !142, size: 64)
!142 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !23)
