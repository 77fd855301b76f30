; ModuleID = 'four-paths.c'
source_filename = "four-paths.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

; Function Attrs: nounwind uwtable
define dso_local void @four_paths(i32 noundef %x, i32 noundef %y, i32 noundef %z) #0 !dbg !13 {
entry:
  %x.addr = alloca i32, align 4
  %y.addr = alloca i32, align 4
  %z.addr = alloca i32, align 4
  %path = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  store i32 %x, ptr %x.addr, align 4, !tbaa !9
    #dbg_declare(ptr %x.addr, !18, !DIExpression(), !25)
  store i32 %y, ptr %y.addr, align 4, !tbaa !9
    #dbg_declare(ptr %y.addr, !19, !DIExpression(), !26)
  store i32 %z, ptr %z.addr, align 4, !tbaa !9
    #dbg_declare(ptr %z.addr, !20, !DIExpression(), !27)
  br label %for.cond, !dbg !28

for.cond:                                         ; preds = %cleanup.cont, %entry
  call void @llvm.lifetime.start.p0(ptr %path) #3, !dbg !29
    #dbg_declare(ptr %path, !21, !DIExpression(), !30)
  %call = call i32 @choose(), !dbg !31
  store i32 %call, ptr %path, align 4, !dbg !32, !tbaa !9
  %0 = load i32, ptr %path, align 4, !dbg !33, !tbaa !9
  %cmp = icmp eq i32 %0, 0, !dbg !35
  br i1 %cmp, label %land.lhs.true, label %if.else, !dbg !36

land.lhs.true:                                    ; preds = %for.cond
  %1 = load i32, ptr %x.addr, align 4, !dbg !37, !tbaa !9
  %cmp1 = icmp sge i32 %1, 0, !dbg !38
  br i1 %cmp1, label %if.then, label %if.else, !dbg !39

if.then:                                          ; preds = %land.lhs.true
  %2 = load i32, ptr %x.addr, align 4, !dbg !40, !tbaa !9
  %dec = add nsw i32 %2, -1, !dbg !42
  store i32 %dec, ptr %x.addr, align 4, !dbg !43, !tbaa !9
  br label %if.end28, !dbg !44

if.else:                                          ; preds = %land.lhs.true, %for.cond
  %3 = load i32, ptr %path, align 4, !dbg !45, !tbaa !9
  %cmp2 = icmp eq i32 %3, 1, !dbg !47
  br i1 %cmp2, label %land.lhs.true3, label %if.else10, !dbg !48

land.lhs.true3:                                   ; preds = %if.else
  %4 = load i32, ptr %x.addr, align 4, !dbg !49, !tbaa !9
  %cmp4 = icmp sge i32 %4, 0, !dbg !50
  br i1 %cmp4, label %land.lhs.true5, label %if.else10, !dbg !51

land.lhs.true5:                                   ; preds = %land.lhs.true3
  %5 = load i32, ptr %z.addr, align 4, !dbg !52, !tbaa !9
  %cmp6 = icmp sge i32 %5, 0, !dbg !53
  br i1 %cmp6, label %if.then7, label %if.else10, !dbg !54

if.then7:                                         ; preds = %land.lhs.true5
  %6 = load i32, ptr %x.addr, align 4, !dbg !55, !tbaa !9
  %dec8 = add nsw i32 %6, -1, !dbg !57
  store i32 %dec8, ptr %x.addr, align 4, !dbg !58, !tbaa !9
  %7 = load i32, ptr %z.addr, align 4, !dbg !59, !tbaa !9
  %dec9 = add nsw i32 %7, -1, !dbg !60
  store i32 %dec9, ptr %z.addr, align 4, !dbg !61, !tbaa !9
  br label %if.end27, !dbg !62

if.else10:                                        ; preds = %land.lhs.true5, %land.lhs.true3, %if.else
  %8 = load i32, ptr %path, align 4, !dbg !63, !tbaa !9
  %cmp11 = icmp eq i32 %8, 2, !dbg !65
  br i1 %cmp11, label %land.lhs.true12, label %if.else19, !dbg !66

land.lhs.true12:                                  ; preds = %if.else10
  %9 = load i32, ptr %y.addr, align 4, !dbg !67, !tbaa !9
  %cmp13 = icmp sge i32 %9, 0, !dbg !68
  br i1 %cmp13, label %land.lhs.true14, label %if.else19, !dbg !69

land.lhs.true14:                                  ; preds = %land.lhs.true12
  %10 = load i32, ptr %z.addr, align 4, !dbg !70, !tbaa !9
  %cmp15 = icmp sge i32 %10, 0, !dbg !71
  br i1 %cmp15, label %if.then16, label %if.else19, !dbg !72

if.then16:                                        ; preds = %land.lhs.true14
  %11 = load i32, ptr %y.addr, align 4, !dbg !73, !tbaa !9
  %dec17 = add nsw i32 %11, -1, !dbg !75
  store i32 %dec17, ptr %y.addr, align 4, !dbg !76, !tbaa !9
  %12 = load i32, ptr %z.addr, align 4, !dbg !77, !tbaa !9
  %dec18 = add nsw i32 %12, -1, !dbg !78
  store i32 %dec18, ptr %z.addr, align 4, !dbg !79, !tbaa !9
  br label %if.end26, !dbg !80

if.else19:                                        ; preds = %land.lhs.true14, %land.lhs.true12, %if.else10
  %13 = load i32, ptr %path, align 4, !dbg !81, !tbaa !9
  %cmp20 = icmp eq i32 %13, 3, !dbg !83
  br i1 %cmp20, label %land.lhs.true21, label %if.else25, !dbg !84

land.lhs.true21:                                  ; preds = %if.else19
  %14 = load i32, ptr %y.addr, align 4, !dbg !85, !tbaa !9
  %cmp22 = icmp sge i32 %14, 0, !dbg !86
  br i1 %cmp22, label %if.then23, label %if.else25, !dbg !87

if.then23:                                        ; preds = %land.lhs.true21
  %15 = load i32, ptr %y.addr, align 4, !dbg !88, !tbaa !9
  %dec24 = add nsw i32 %15, -1, !dbg !90
  store i32 %dec24, ptr %y.addr, align 4, !dbg !91, !tbaa !9
  br label %if.end, !dbg !92

if.else25:                                        ; preds = %land.lhs.true21, %if.else19
  store i32 2, ptr %cleanup.dest.slot, align 4
  br label %cleanup, !dbg !93

if.end:                                           ; preds = %if.then23
  br label %if.end26

if.end26:                                         ; preds = %if.end, %if.then16
  br label %if.end27

if.end27:                                         ; preds = %if.end26, %if.then7
  br label %if.end28

if.end28:                                         ; preds = %if.end27, %if.then
  store i32 0, ptr %cleanup.dest.slot, align 4, !dbg !95
  br label %cleanup, !dbg !95

cleanup:                                          ; preds = %if.end28, %if.else25
  call void @llvm.lifetime.end.p0(ptr %path) #3, !dbg !95
  %cleanup.dest = load i32, ptr %cleanup.dest.slot, align 4
  switch i32 %cleanup.dest, label %unreachable [
    i32 0, label %cleanup.cont
    i32 2, label %for.end
  ]

cleanup.cont:                                     ; preds = %cleanup
  br label %for.cond, !dbg !96, !llvm.loop !97

for.end:                                          ; preds = %cleanup
  ret void, !dbg !101

unreachable:                                      ; preds = %cleanup
  unreachable
}

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

declare !dbg !102 i32 @choose() #2

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

attributes #0 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #3 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "four-paths.c", directory: ".", checksumkind: CSK_MD5, checksum: "a87e171b287cfa8855bc42c6dc26a9c0")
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
!13 = distinct !DISubprogram(name: "four_paths", scope: !1, file: !1, line: 5, type: !14, scopeLine: 5, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !17, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{null, !16, !16, !16}
!16 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!17 = !{!18, !19, !20, !21}
!18 = !DILocalVariable(name: "x", arg: 1, scope: !13, file: !1, line: 5, type: !16)
!19 = !DILocalVariable(name: "y", arg: 2, scope: !13, file: !1, line: 5, type: !16)
!20 = !DILocalVariable(name: "z", arg: 3, scope: !13, file: !1, line: 5, type: !16)
!21 = !DILocalVariable(name: "path", scope: !22, file: !1, line: 7, type: !16)
!22 = distinct !DILexicalBlock(scope: !23, file: !1, line: 6, column: 12)
!23 = distinct !DILexicalBlock(scope: !24, file: !1, line: 6, column: 3)
!24 = distinct !DILexicalBlock(scope: !13, file: !1, line: 6, column: 3)
!25 = !DILocation(line: 5, column: 21, scope: !13)
!26 = !DILocation(line: 5, column: 28, scope: !13)
!27 = !DILocation(line: 5, column: 35, scope: !13)
!28 = !DILocation(line: 6, column: 3, scope: !13)
!29 = !DILocation(line: 7, column: 5, scope: !22)
!30 = !DILocation(line: 7, column: 9, scope: !22)
!31 = !DILocation(line: 7, column: 16, scope: !22, atomGroup: 1, atomRank: 2)
!32 = !DILocation(line: 7, column: 9, scope: !22, atomGroup: 1, atomRank: 1)
!33 = !DILocation(line: 8, column: 9, scope: !34)
!34 = distinct !DILexicalBlock(scope: !22, file: !1, line: 8, column: 9)
!35 = !DILocation(line: 8, column: 14, scope: !34, atomGroup: 2, atomRank: 2)
!36 = !DILocation(line: 8, column: 19, scope: !34, atomGroup: 2, atomRank: 1)
!37 = !DILocation(line: 8, column: 22, scope: !34)
!38 = !DILocation(line: 8, column: 24, scope: !34, atomGroup: 3, atomRank: 2)
!39 = !DILocation(line: 8, column: 19, scope: !34, atomGroup: 3, atomRank: 1)
!40 = !DILocation(line: 9, column: 8, scope: !41)
!41 = distinct !DILexicalBlock(scope: !34, file: !1, line: 8, column: 30)
!42 = !DILocation(line: 9, column: 8, scope: !41, atomGroup: 4, atomRank: 2)
!43 = !DILocation(line: 9, column: 8, scope: !41, atomGroup: 4, atomRank: 1)
!44 = !DILocation(line: 10, column: 5, scope: !41)
!45 = !DILocation(line: 10, column: 16, scope: !46)
!46 = distinct !DILexicalBlock(scope: !34, file: !1, line: 10, column: 16)
!47 = !DILocation(line: 10, column: 21, scope: !46, atomGroup: 5, atomRank: 2)
!48 = !DILocation(line: 10, column: 26, scope: !46, atomGroup: 5, atomRank: 1)
!49 = !DILocation(line: 10, column: 29, scope: !46)
!50 = !DILocation(line: 10, column: 31, scope: !46, atomGroup: 6, atomRank: 2)
!51 = !DILocation(line: 10, column: 36, scope: !46, atomGroup: 6, atomRank: 1)
!52 = !DILocation(line: 10, column: 39, scope: !46)
!53 = !DILocation(line: 10, column: 41, scope: !46, atomGroup: 7, atomRank: 2)
!54 = !DILocation(line: 10, column: 36, scope: !46, atomGroup: 7, atomRank: 1)
!55 = !DILocation(line: 11, column: 8, scope: !56)
!56 = distinct !DILexicalBlock(scope: !46, file: !1, line: 10, column: 47)
!57 = !DILocation(line: 11, column: 8, scope: !56, atomGroup: 8, atomRank: 2)
!58 = !DILocation(line: 11, column: 8, scope: !56, atomGroup: 8, atomRank: 1)
!59 = !DILocation(line: 12, column: 8, scope: !56)
!60 = !DILocation(line: 12, column: 8, scope: !56, atomGroup: 9, atomRank: 2)
!61 = !DILocation(line: 12, column: 8, scope: !56, atomGroup: 9, atomRank: 1)
!62 = !DILocation(line: 13, column: 5, scope: !56)
!63 = !DILocation(line: 13, column: 16, scope: !64)
!64 = distinct !DILexicalBlock(scope: !46, file: !1, line: 13, column: 16)
!65 = !DILocation(line: 13, column: 21, scope: !64, atomGroup: 10, atomRank: 2)
!66 = !DILocation(line: 13, column: 26, scope: !64, atomGroup: 10, atomRank: 1)
!67 = !DILocation(line: 13, column: 29, scope: !64)
!68 = !DILocation(line: 13, column: 31, scope: !64, atomGroup: 11, atomRank: 2)
!69 = !DILocation(line: 13, column: 36, scope: !64, atomGroup: 11, atomRank: 1)
!70 = !DILocation(line: 13, column: 39, scope: !64)
!71 = !DILocation(line: 13, column: 41, scope: !64, atomGroup: 12, atomRank: 2)
!72 = !DILocation(line: 13, column: 36, scope: !64, atomGroup: 12, atomRank: 1)
!73 = !DILocation(line: 14, column: 8, scope: !74)
!74 = distinct !DILexicalBlock(scope: !64, file: !1, line: 13, column: 47)
!75 = !DILocation(line: 14, column: 8, scope: !74, atomGroup: 13, atomRank: 2)
!76 = !DILocation(line: 14, column: 8, scope: !74, atomGroup: 13, atomRank: 1)
!77 = !DILocation(line: 15, column: 8, scope: !74)
!78 = !DILocation(line: 15, column: 8, scope: !74, atomGroup: 14, atomRank: 2)
!79 = !DILocation(line: 15, column: 8, scope: !74, atomGroup: 14, atomRank: 1)
!80 = !DILocation(line: 16, column: 5, scope: !74)
!81 = !DILocation(line: 16, column: 16, scope: !82)
!82 = distinct !DILexicalBlock(scope: !64, file: !1, line: 16, column: 16)
!83 = !DILocation(line: 16, column: 21, scope: !82, atomGroup: 15, atomRank: 2)
!84 = !DILocation(line: 16, column: 26, scope: !82, atomGroup: 15, atomRank: 1)
!85 = !DILocation(line: 16, column: 29, scope: !82)
!86 = !DILocation(line: 16, column: 31, scope: !82, atomGroup: 16, atomRank: 2)
!87 = !DILocation(line: 16, column: 26, scope: !82, atomGroup: 16, atomRank: 1)
!88 = !DILocation(line: 17, column: 8, scope: !89)
!89 = distinct !DILexicalBlock(scope: !82, file: !1, line: 16, column: 37)
!90 = !DILocation(line: 17, column: 8, scope: !89, atomGroup: 17, atomRank: 2)
!91 = !DILocation(line: 17, column: 8, scope: !89, atomGroup: 17, atomRank: 1)
!92 = !DILocation(line: 18, column: 5, scope: !89)
!93 = !DILocation(line: 19, column: 7, scope: !94, atomGroup: 18, atomRank: 1)
!94 = distinct !DILexicalBlock(scope: !82, file: !1, line: 18, column: 12)
!95 = !DILocation(line: 21, column: 3, scope: !23)
!96 = !DILocation(line: 6, column: 3, scope: !23, atomGroup: 19, atomRank: 1)
!97 = distinct !{!97, !98, !99, !100}
!98 = !DILocation(line: 6, column: 3, scope: !24)
!99 = !DILocation(line: 21, column: 3, scope: !24)
!100 = !{!"llvm.loop.unroll.disable"}
!101 = !DILocation(line: 22, column: 1, scope: !13, atomGroup: 20, atomRank: 1)
!102 = !DISubprogram(name: "choose", scope: !1, file: !1, line: 3, type: !103, flags: DIFlagPrototyped, spFlags: DISPFlagOptimized)
!103 = !DISubroutineType(types: !104)
!104 = !{!16}
